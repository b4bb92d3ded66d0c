package dev.rowloom.behaviour.connection;

import static dev.rowloom.execution.Isolation.READ_COMMITTED;
import static dev.rowloom.execution.Isolation.REPEATABLE_READ;
import static dev.rowloom.execution.Isolation.SERIALIZABLE;
import static dev.rowloom.execution.TransactionOptions.DEFAULTS;
import static dev.rowloom.execution.TransactionOptions.READ_ONLY;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowloomException;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.Isolation;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

class TransactionOptionsTest {

    private static final String IDS = "select id from item order by id";

    private static void add(QueryConnection db, int id) {
        db.insertInto(ITEM).set(ITEM.id, id).executeInsert();
    }

    /** A pool of one real connection that, unlike HikariCP, resets nothing. */
    private static DataSource lending(Connection connection) {
        ClassLoader loader = TransactionOptionsTest.class.getClassLoader();
        Object lent = Proxy.newProxyInstance(loader, new Class<?>[] {Connection.class}, (self, method, arguments) -> {
            try {
                return switch (method.getName()) {
                    case "close" -> null;
                    default -> method.invoke(connection, arguments);
                };
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        });
        return (DataSource)
                Proxy.newProxyInstance(loader, new Class<?>[] {DataSource.class}, (self, method, arguments) -> lent);
    }

    private static void send(Connection connection, String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @OnEveryEngine
    void aReadOnlyTransactionStoresNothingAndLeavesTheConnectionAsItWas(Database database) throws SQLException {
        items(database, "1, null, 0, 0");
        for (boolean autoCommit : List.of(true, false)) {
            try (Connection connection = DriverManager.getConnection(database.url())) {
                connection.setAutoCommit(autoCommit);
                int isolation = connection.getTransactionIsolation();
                QueryConnection db = QueryConnection.of(lending(connection));
                db.transaction(READ_ONLY.withIsolation(SERIALIZABLE), () -> {
                    assertThatThrownBy(() -> add(db, 2)).isInstanceOf(TransactionUsageException.class);
                    assertThat(ids(db, ITEM.id.gt(0))).contains(1);
                });
                assertThatThrownBy(
                                () -> db.transaction(READ_ONLY, () -> send(connection, "update item set id = id + 50")))
                        .hasStackTraceContaining(database.dialect() == Dialect.H2 ? "read-only" : "SQL");
                db.transaction(READ_ONLY, () -> {});
                assertThat(connection.getAutoCommit()).isEqualTo(autoCommit);
                assertThat(connection.getTransactionIsolation()).isEqualTo(isolation);
                add(db, autoCommit ? 3 : 4);
            }
        }
        assertThat(database.rows(IDS)).containsExactly("1", "3", "4");
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void theIsolationDecidesWhatASecondReadSees(Database database) {
        for (Isolation isolation : List.of(READ_COMMITTED, REPEATABLE_READ)) {
            for (var options : List.of(DEFAULTS, READ_ONLY)) {
                QueryConnection db = items(database, "1, null, 0, 0");
                List<Integer> unchanged = db.transaction(options.withIsolation(isolation), () -> {
                    assertThat(ids(db, ITEM.a.eq(0))).hasSize(1);
                    database.execute("update item set a = 1");
                    return ids(db, ITEM.a.eq(0));
                });
                assertThat(unchanged).hasSize(isolation == REPEATABLE_READ ? 1 : 0);
            }
        }
    }

    @OnEveryEngine(Dialect.H2)
    void h2IsRefusedSerializableWritesSinceItAllowsWriteSkew(Database database) throws SQLException {
        QueryConnection db = items(database, "1, null, 0, 0", "2, null, 0, 0");
        try (Connection one = DriverManager.getConnection(database.url());
                Connection other = DriverManager.getConnection(database.url())) {
            for (Connection connection : List.of(one, other)) {
                connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                connection.setAutoCommit(false);
            }
            String claim = "update item set a = 1 where not exists (select 1 from item where a = 1) and id = ";
            send(one, claim + 1);
            send(other, claim + 2);
            one.commit();
            other.commit();
        }
        assertThat(ids(db, ITEM.a.eq(1))).containsExactly(1, 2);
        assertThatThrownBy(() -> db.transaction(DEFAULTS.withIsolation(SERIALIZABLE), () -> {}))
                .isInstanceOf(UnsupportedFeatureException.class);
    }

    @OnEveryEngine
    void aJoinThatCannotGiveWhatIsAskedIsRefused(Database database) {
        QueryConnection db = items(database);
        db.transaction(DEFAULTS.withIsolation(READ_COMMITTED), () -> {
            assertThatThrownBy(() -> db.transaction(READ_ONLY, () -> {})).isInstanceOf(TransactionUsageException.class);
            Throwable stronger =
                    catchThrowable(() -> db.transaction(DEFAULTS.withIsolation(REPEATABLE_READ), () -> {}));
            if (database.dialect() == Dialect.SQLITE) {
                assertThat(stronger).isNull();
            } else {
                assertThat(stronger).isInstanceOf(TransactionUsageException.class);
            }
            add(db, 1);
        });
        assertThat(db.transaction(
                        READ_ONLY.withIsolation(REPEATABLE_READ),
                        () -> db.transaction(READ_ONLY.withIsolation(READ_COMMITTED), () -> ids(db, ITEM.id.gt(0)))))
                .containsExactly(1);
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aSqliteTransactionThatReadsFirstFailsIfAnotherIsWriting(Database database) throws SQLException {
        QueryConnection db = items(database);
        try (Connection writer = DriverManager.getConnection(database.url())) {
            assertThatThrownBy(() -> db.transaction(() -> {
                        assertThat(ids(db, ITEM.id.gt(0))).isEmpty();
                        send(writer, "begin immediate");
                        add(db, 1);
                    }))
                    .isInstanceOf(DatabaseException.class)
                    .hasStackTraceContaining("SQLITE_BUSY");
        }
        assertThat(database.rows(IDS)).isEmpty();
    }

    @OnEveryEngine
    void aSavepointFailsAloneAndTakesItsHooksWithIt(Database database) {
        QueryConnection db = items(database);
        List<String> ran = new ArrayList<>();
        db.transaction(() -> {
            db.savepoint(() -> add(db, 1));
            db.afterCommit(() -> ran.add("first"));
            assertThatThrownBy(() -> db.savepoint(() -> {
                        db.savepoint(() -> db.afterCommit(() -> ran.add("dropped")));
                        add(db, 2);
                        db.transaction(() -> add(db, 1));
                    }))
                    .isInstanceOf(DatabaseException.class);
            assertThatThrownBy(() -> db.savepoint(() -> {
                        add(db, 3);
                        assertThatThrownBy(() -> db.transaction(() -> add(db, 1)))
                                .isInstanceOf(DatabaseException.class);
                    }))
                    .isInstanceOf(TransactionAbortedException.class);
            db.savepoint(() -> db.afterCommit(() -> ran.add("second")));
            add(db, 4);
            assertThat(ran).isEmpty();
        });
        db.savepoint(() -> add(db, 5));
        assertThat(ran).containsExactly("first", "second");
        assertThat(database.rows(IDS)).containsExactly("1", "4", "5");
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aSavepointCannotSaveATransactionThatTheEngineHasEnded(Database database) {
        database.table("item", "id integer primary key on conflict rollback");
        QueryConnection db = database.db();
        assertThatThrownBy(() -> db.transaction(() -> {
                    add(db, 1);
                    assertThatThrownBy(() -> db.savepoint(() -> add(db, 1))).isInstanceOf(DatabaseException.class);
                    add(db, 2);
                }))
                .isInstanceOf(TransactionAbortedException.class);
        assertThat(database.rows(IDS)).isEmpty();
    }

    @OnEveryEngine
    void hooksRunOnlyAfterACommitAndTheirWritesAreStored(Database database) {
        items(database);
        try (HikariDataSource pool = database.newPool(false)) {
            pool.setMaximumPoolSize(1);
            QueryConnection db = QueryConnection.of(pool);
            assertThatThrownBy(() -> db.afterCommit(() -> {})).isInstanceOf(TransactionUsageException.class);
            assertThatThrownBy(() -> db.transaction(() -> {
                        db.afterCommit(() -> add(db, 9));
                        throw new IllegalStateException();
                    }))
                    .isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(() -> db.transaction(() -> {
                        add(db, 1);
                        db.afterCommit(() -> add(db, 1));
                        db.afterCommit(() -> add(db, 2));
                    }))
                    .isExactlyInstanceOf(RowloomException.class)
                    .hasMessageContaining("is committed")
                    .hasCauseInstanceOf(DatabaseException.class);
            db.transaction(READ_ONLY, () -> db.afterCommit(() -> db.transaction(() -> add(db, 3))));
        }
        assertThat(database.rows(IDS)).containsExactly("1", "2", "3");
    }
}
