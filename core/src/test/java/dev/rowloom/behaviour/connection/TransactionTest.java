package dev.rowloom.behaviour.connection;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Update;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

class TransactionTest {

    private static final String IDS = "select id from item order by id";

    private static void add(QueryConnection db, int id) {
        db.insertInto(ITEM).set(ITEM.id, id).executeInsert();
    }

    @OnEveryEngine
    void commitsWhenTheWorkReturns(Database database) {
        QueryConnection db = items(database);
        List<Integer> seen = db.transaction(() -> {
            add(db, 1);
            assertThat(database.rows(IDS)).isEmpty();
            db.transaction(() -> add(db, 2));
            return ids(db, ITEM.id.gt(0));
        });
        assertThat(seen).containsExactly(1, 2);
        assertThat(database.rows(IDS)).containsExactly("1", "2");
        assertThat(database.pool().getHikariPoolMXBean().getActiveConnections()).isZero();
    }

    @OnEveryEngine
    void rollsBackEveryConnectionOfTheDataSourceWhenTheWorkThrows(Database database) {
        QueryConnection db = items(database);
        RuntimeException failure = new IllegalStateException();
        Runnable work = () -> {
            add(db, 1);
            add(database.builder().build(), 2);
            throw failure;
        };
        assertThatThrownBy(() -> db.transaction(work)).isSameAs(failure);
        add(db, 3);
        assertThat(database.rows(IDS)).containsExactly("3");
    }

    @OnEveryEngine
    void aFailedInnerTransactionDoomsTheOuter(Database database) {
        QueryConnection db = items(database);
        Runnable inner = () -> {
            add(db, 1);
            throw new IllegalStateException();
        };
        assertThatThrownBy(() -> db.transaction(() -> catchThrowable(() -> db.transaction(inner))))
                .isInstanceOf(TransactionAbortedException.class);
        assertThat(database.rows(IDS)).isEmpty();
    }

    @OnEveryEngine
    void aWriteIsCommittedOnAPoolWithAutoCommitOff(Database database) {
        items(database);
        try (HikariDataSource pool = database.newPool(false)) {
            QueryConnection db = QueryConnection.of(pool);
            add(db, 1);
            assertThat(database.rows(IDS)).containsExactly("1");
            assertThatThrownBy(() -> add(db, 1)).isInstanceOf(DatabaseException.class);
            db.transaction(() -> add(db, 2));
            assertThat(database.rows(IDS)).containsExactly("1", "2");
        }
    }

    @OnEveryEngine
    void aCaughtErrorEitherKeepsTheEarlierRowsOrThrows(Database database) {
        QueryConnection db = items(database);
        Throwable outcome = catchThrowable(() -> db.transaction(() -> {
            add(db, 1);
            assertThatThrownBy(() -> add(db, 1)).isInstanceOf(DatabaseException.class);
        }));
        if (database.dialect() == Dialect.POSTGRESQL) {
            assertThat(outcome).isInstanceOf(TransactionAbortedException.class);
            assertThat(database.rows(IDS)).isEmpty();
        } else {
            assertThat(outcome).isNull();
            assertThat(database.rows(IDS)).containsExactly("1");
        }
    }

    @OnEveryEngine(Dialect.SQLITE)
    void whatFollowsARollbackBySqliteIsNotCommitted(Database database) {
        database.table("item", "id integer primary key on conflict rollback");
        QueryConnection db = database.db();
        assertThatThrownBy(() -> db.transaction(() -> {
                    add(db, 1);
                    assertThatThrownBy(() -> add(db, 1)).isInstanceOf(DatabaseException.class);
                    add(db, 2);
                }))
                .isInstanceOf(TransactionAbortedException.class);
        assertThat(database.rows(IDS)).isEmpty();
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aCaughtDeadlockNeverCommitsHalfATransaction(Database database) throws Exception {
        QueryConnection db = items(database, "1, null, 0, 0", "2, null, 0, 0");
        CyclicBarrier bothHoldALock = new CyclicBarrier(2);
        Function<Integer, Long> bump = id ->
                db.update(ITEM).set(ITEM.a, ITEM.a.add(1)).where(ITEM.id.eq(id)).executeUpdate();
        Function<Integer, Callable<Throwable>> party = first -> () -> catchThrowable(() -> db.transaction(() -> {
            assertThat(bump.apply(first)).isEqualTo(1);
            assertThat(catchThrowable(() -> bothHoldALock.await(30, TimeUnit.SECONDS)))
                    .isNull();
            if (catchThrowable(() -> bump.apply(3 - first)) != null && database.dialect() != Dialect.POSTGRESQL) {
                add(db, 9);
            }
        }));
        ExecutorService threads = Executors.newFixedThreadPool(2);
        List<Throwable> outcomes = new ArrayList<>();
        try {
            for (Future<Throwable> done : threads.invokeAll(List.of(party.apply(1), party.apply(2)))) {
                outcomes.add(done.get());
            }
        } finally {
            threads.shutdown();
        }
        assertThat(outcomes)
                .filteredOn(Objects::nonNull)
                .singleElement()
                .isInstanceOf(TransactionAbortedException.class);
        assertThat(database.rows("select id, a from item order by id")).containsExactly("1 1", "2 1");
    }

    @OnEveryEngine
    void aTimeoutEndsALongQueryAndDoesNotOutliveIt(Database database) throws SQLException {
        try (HikariDataSource pool = database.newPool(true)) {
            pool.setMaximumPoolSize(1);
            QueryConnection db = QueryConnection.builder(pool)
                    .queryTimeout(Duration.ofMillis(200))
                    .build();
            From endless = db.selectFrom(CUSTOMER);
            NumberExpr<Integer> total = CUSTOMER.id;
            for (int i = 0; i < 14; i++) {
                var copy = CUSTOMER.as("c" + i);
                total = total.add(copy.id);
                endless = endless.innerJoin(copy).on(total.gt(0));
            }
            assertThatThrownBy(endless.select(countAll())::executeSelectOne).isInstanceOf(DatabaseException.class);
            assertThat(db.selectFrom(USER).select(countAll()).executeSelectOne())
                    .isEqualTo(3);
            if (database.dialect() == Dialect.H2) {
                try (Connection connection = pool.getConnection();
                        Statement statement = connection.createStatement()) {
                    assertThat(statement.getQueryTimeout()).isZero();
                }
            }
        }
    }

    @OnEveryEngine(Dialect.MARIADB)
    void aCaughtStaleSnapshotNeverCommitsHalfATransaction(Database database) {
        items(database, "1, null, 0, 0");
        try (HikariDataSource pool = database.newPool(true)) {
            pool.setConnectionInitSql("set innodb_snapshot_isolation = on");
            QueryConnection db = QueryConnection.of(pool);
            assertThatThrownBy(() -> db.transaction(() -> {
                        add(db, 10);
                        assertThat(ids(db, ITEM.id.eq(1))).hasSize(1);
                        database.execute("update item set a = 1 where id = 1");
                        assertThatThrownBy(db.update(ITEM).set(ITEM.a, 2).where(ITEM.id.eq(1))::executeUpdate)
                                .isInstanceOf(DatabaseException.class);
                        add(db, 11);
                    }))
                    .isInstanceOf(TransactionAbortedException.class);
        }
        assertThat(database.rows(IDS)).containsExactly("1");
    }

    @OnEveryEngine({Dialect.MARIADB, Dialect.MYSQL})
    void aSwapKeepsToTheTimeout(Database database) {
        items(database, "1, null, 1, 2");
        Update swap = database.builder()
                .queryTimeout(Duration.ofSeconds(1))
                .build()
                .update(ITEM)
                .set(ITEM.a, ITEM.b)
                .set(ITEM.b, ITEM.a)
                .where(fragmentWithType(BOOLEAN).sql("sleep(20) = 0"));
        assertThatThrownBy(swap::executeUpdate).isInstanceOf(DatabaseException.class);
        assertThat(database.rows("select a, b from item")).containsExactly("1 2");
    }
}
