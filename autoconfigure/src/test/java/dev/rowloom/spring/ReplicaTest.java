package dev.rowloom.spring;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.execution.TransactionOptions.READ_ONLY;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.spring.Shops.ALONE;
import static dev.rowloom.spring.Shops.BARE;
import static dev.rowloom.spring.Shops.SHOP;
import static dev.rowloom.spring.Shops.add;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.Isolation;
import dev.rowloom.statement.Select;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class ReplicaTest {

    private static void awaitReplay(String primary, String replica) {
        // A synchronous commit flushes all that came before it.
        Scratch.jdbc(primary).execute("set synchronous_commit = local; create temporary table flushed ()");
        String position = Scratch.jdbc(primary).queryForObject("select pg_current_wal_flush_lsn()", String.class);
        Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(1))
                .until(() -> Scratch.jdbc(replica)
                        .queryForObject("select pg_last_wal_replay_lsn() >= ?::pg_lsn", Boolean.class, position));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readOnlyTransactionsGoToAStreamingReplica(boolean jpa) throws IOException {
        String replica = Scratch.required("TEST_REPLICA_URL");
        try (Scratch database = new Scratch(Dialect.POSTGRESQL)) {
            var withJpa = ALONE.withUserConfiguration(TransactionsTest.Jpa.class)
                    .withBean("dataSource", DataSource.class, () -> Scratch.pool(database.url()))
                    .withBean(SimpleMeterRegistry.class, SimpleMeterRegistry::new);
            (jpa ? withJpa : BARE)
                    .withPropertyValues(
                            "spring.datasource.url=" + database.url(),
                            "spring.datasource.hikari.maximum-pool-size=3",
                            "spring.datasource.connection-fetch=lazy", // Spring Boot 4 then adds a proxy of its own
                            "rowloom.replica.url=" + database.urlOn(replica),
                            "rowloom.replica.maximum-pool-size=2")
                    .run(context -> {
                        QueryConnection db = context.getBean(QueryConnection.class);
                        Select<Boolean> onReplica = db.selectFrom(SHOP)
                                .where(SHOP.id.eq(1))
                                .select(fragmentWithType(BOOLEAN).sql("pg_is_in_recovery()"));
                        TransactionTemplate reading =
                                new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
                        reading.setReadOnly(true);
                        add(db, 1);
                        awaitReplay(database.url(), replica);

                        assertThat(onReplica.executeSelectOne()).isFalse();
                        assertThat(db.transaction(onReplica::executeSelectOne)).isFalse();
                        assertThat(db.transaction(
                                        READ_ONLY.withIsolation(Isolation.REPEATABLE_READ),
                                        onReplica::executeSelectOne))
                                .isTrue();
                        reading.executeWithoutResult(status -> {
                            assertThat(onReplica.executeSelectStream().toList()).containsExactly(true);
                            assertThat(JdbcClient.create(context.getBean(DataSource.class))
                                            .sql("select pg_is_in_recovery()")
                                            .query(Boolean.class)
                                            .single())
                                    .isTrue();
                            assertThatThrownBy(() -> add(db, 3)).isInstanceOf(TransactionUsageException.class);
                            db.afterCommit(() -> add(db, 2));
                        });
                        // A read-only part of a transaction that writes must see those writes.
                        db.transaction(() -> reading.executeWithoutResult(status ->
                                assertThat(onReplica.executeSelectOne()).isFalse()));
                        assertThat(Shops.ids(context.getBean(DataSource.class))).containsExactly(1, 2);
                        assertThat(context.getBean(MeterRegistry.class)
                                        .get("hikaricp.connections.max")
                                        .tag("pool", "dataSource-replica")
                                        .gauge()
                                        .value())
                                .isEqualTo(2);
                    });
        }
    }

    /** As open-in-view does, the test binds one entity manager for several transactions. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachTransactionOfAnOpenViewIsRoutedOnItsOwn(boolean autoCommit) throws IOException {
        String replica = Scratch.required("TEST_REPLICA_URL");
        try (Scratch database = new Scratch(Dialect.POSTGRESQL)) {
            HikariDataSource pool = Scratch.pool(database.url());
            pool.setAutoCommit(autoCommit);
            ALONE.withUserConfiguration(TransactionsTest.Jpa.class)
                    .withBean("dataSource", DataSource.class, () -> pool)
                    .withPropertyValues("rowloom.replica.url=" + database.urlOn(replica))
                    .run(context -> {
                        QueryConnection db = context.getBean(QueryConnection.class);
                        Supplier<Boolean> onReplica = db.selectFrom(SHOP)
                                .where(SHOP.id.eq(1))
                                .select(fragmentWithType(BOOLEAN).sql("pg_is_in_recovery()"))::executeSelectOne;
                        add(db, 1);
                        awaitReplay(database.url(), replica);
                        EntityManagerFactory factory = context.getBean(EntityManagerFactory.class);
                        try (EntityManager view = factory.createEntityManager()) {
                            TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(view));
                            for (int id = 2; id <= 3; id++) {
                                assertThat(db.transaction(READ_ONLY, onReplica)).isTrue();
                                assertThat(db.transaction(onReplica)).isFalse();
                                db.transaction(db.insertInto(SHOP).set(SHOP.id, id)::executeInsert);
                            }
                        } finally {
                            TransactionSynchronizationManager.unbindResource(factory);
                        }
                        assertThat(Shops.ids(pool)).containsExactly(1, 2, 3);
                        assertThat(pool.getHikariPoolMXBean().getActiveConnections())
                                .isZero();
                    });
        }
    }

    @Test
    void eachDataSourceHasItsOwnReplicaWhosePoolEndsWithTheApplication() throws IOException {
        try (Scratch orders = new Scratch(Dialect.H2);
                Scratch sales = new Scratch(Dialect.H2);
                Scratch copy = new Scratch(Dialect.H2)) {
            Scratch.jdbc(copy.url()).execute("insert into shop (id) values (7)");
            var two = ALONE.withBean(
                            "orders", DataSource.class, () -> Scratch.pool(orders.url()), bean -> bean.setPrimary(true))
                    .withBean("sales", DataSource.class, () -> Scratch.pool(sales.url()));
            for (String property : List.of("rowloom.replica.url", "rowloom.datasources.sales.replica.url")) {
                two.withPropertyValues(property + "=" + copy.url()).run(context -> {
                    for (String name : List.of("orders", "sales")) {
                        QueryConnection db = context.getBean(name + "QueryConnection", QueryConnection.class);
                        assertThat(db.transaction(READ_ONLY, db.selectFrom(SHOP).select(SHOP.id)::executeSelectMany))
                                .hasSize(name.equals("sales") == property.contains("sales") ? 1 : 0);
                    }
                });
            }
            assertThat(Scratch.jdbc(copy.url())
                            .queryForObject("select count(*) from information_schema.sessions", Integer.class))
                    .isOne();
        }
    }

    @Test
    void theStartNeedsNeitherServerButAPoolThatCanBeCopied() {
        String absent = "jdbc:h2:mem:absent;IFEXISTS=TRUE";
        ALONE.withBean(DataSource.class, () -> Scratch.pool(absent))
                .withPropertyValues("rowloom.replica.url=" + absent)
                .run(context -> assertThat(context).hasSingleBean(QueryConnection.class));
        ALONE.withBean(DataSource.class, Shops::embedded)
                .withPropertyValues("rowloom.replica.url=" + absent)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("not a HikariCP pool"));
    }
}
