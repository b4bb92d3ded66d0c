package dev.rowloom.spring;

import static dev.rowloom.spring.Shops.ALONE;
import static dev.rowloom.spring.Shops.APP;
import static dev.rowloom.spring.Shops.add;
import static dev.rowloom.spring.Shops.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.dialect.Dialect;
import java.io.IOException;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Connections and transaction managers that an application makes by hand. */
class HandMadeConnectionTest {

    @Test
    void asABeanItStopsTheStart() {
        DataSource dataSource = Shops.embedded();
        var app = ALONE.withBean(DataSource.class, () -> dataSource);
        for (var own : List.of(
                app.withBean("db", QueryConnection.class, () -> QueryConnection.of(dataSource)),
                app.withBean(QueryConnection.Builder.class, () -> QueryConnection.builder(dataSource)))) {
            own.run(context -> assertThat(context)
                    .getFailure()
                    .rootCause()
                    .hasMessageContainingAll("RowFilter", "QueryConnection.Builder"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void elsewhereItJoinsSpringsTransaction(boolean jpa) {
        (jpa ? APP.withUserConfiguration(TransactionsTest.Jpa.class) : APP).run(context -> {
            DataSource dataSource = context.getBean(DataSource.class);
            QueryConnection db = QueryConnection.of(dataSource);
            TransactionTemplate spring = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
            spring.executeWithoutResult(status -> {
                add(db, 1);
                db.transaction(() -> add(db, 2));
                assertThat(ids(dataSource)).containsExactly(1, 2);
                status.setRollbackOnly();
            });
            assertThatThrownBy(() ->
                            spring.executeWithoutResult(status -> assertThatThrownBy(() -> db.transaction(() -> {
                                        add(db, 3);
                                        add(db, 3);
                                    }))
                                    .isInstanceOf(DatabaseException.class)))
                    .isInstanceOfAny(UnexpectedRollbackException.class, TransactionAbortedException.class);
            spring.executeWithoutResult(status -> {
                add(db, 4);
                db.afterCommit(() -> add(db, 5));
            });
            db.transaction(() -> add(db, 6));
            assertThatThrownBy(() -> db.transaction(() -> spring.executeWithoutResult(status -> add(db, 7))))
                    .isInstanceOf(TransactionUsageException.class);
            assertThat(ids(dataSource)).containsExactly(4, 5, 6);
        });
    }

    private static void afterCommit(Runnable work) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                work.run();
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWriteAfterTheCommitThatCannotBeCommittedThrows(boolean managerBean) throws IOException {
        try (Scratch database = new Scratch(Dialect.POSTGRESQL)) {
            Scratch.jdbc(database.url()).execute("alter table shop add unique (name) deferrable initially deferred");
            Shops.BARE
                    .withPropertyValues("spring.datasource.url=" + database.url())
                    .run(context -> {
                        DataSource dataSource = context.getBean(DataSource.class);
                        QueryConnection db = context.getBean(QueryConnection.class);
                        PlatformTransactionManager manager = managerBean
                                ? context.getBean(PlatformTransactionManager.class)
                                : new JdbcTransactionManager(dataSource);
                        TransactionTemplate spring = new TransactionTemplate(manager);
                        TransactionTemplate fresh = new TransactionTemplate(manager);
                        fresh.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
                        Runnable clash = db.update(Shops.SHOP)
                                .set(Shops.SHOP.name, "same")
                                .allowingNoWhere()::executeUpdate;
                        spring.executeWithoutResult(status -> afterCommit(() -> {
                            fresh.executeWithoutResult(inner -> {
                                add(db, 9);
                                inner.setRollbackOnly();
                            });
                            add(db, 1);
                            db.transaction(() -> add(db, 2));
                        }));
                        for (Runnable write : List.of(clash, () -> db.transaction(clash))) {
                            assertThatThrownBy(() -> spring.executeWithoutResult(status -> afterCommit(write)))
                                    .rootCause()
                                    .hasMessageContaining("duplicate key");
                        }
                        Runnable byJdbc = () -> new JdbcTemplate(dataSource).update("update shop set name = 'same'");
                        assertThatThrownBy(() -> spring.executeWithoutResult(status -> db.afterCommit(byJdbc)))
                                .hasMessageContaining("is committed");
                        assertThat(ids(dataSource)).containsExactly(1, 2);
                    });
        }
    }
}
