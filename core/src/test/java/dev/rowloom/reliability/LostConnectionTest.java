package dev.rowloom.reliability;

import static dev.rowloom.reliability.Faults.add;
import static dev.rowloom.reliability.Faults.assertNoneBorrowed;
import static dev.rowloom.reliability.Faults.ids;
import static dev.rowloom.reliability.Faults.insert;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Surveys.SURVEY;
import static dev.rowloom.testing.Surveys.SURVEY_VIEW;
import static dev.rowloom.testing.Surveys.outline;
import static dev.rowloom.testing.Surveys.question;
import static dev.rowloom.testing.Surveys.survey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.statement.Save;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Surveys;
import dev.rowloom.testing.Surveys.Survey;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** The server ends a connection of the test's own. On SQLite, the driver's connection is closed under the pool. */
class LostConnectionTest {

    /** It would warn about each connection that cannot be given back in order. */
    private static final Logger LOG = Logger.getLogger("dev.rowloom");

    @BeforeAll
    static void quiet() {
        LOG.setLevel(Level.SEVERE);
    }

    @AfterAll
    static void loud() {
        LOG.setLevel(null);
    }

    /** HikariCP knows the servers' states for a lost connection, and not those of H2 and SQLite. */
    private static HikariDataSource poolOfOne(Database database) throws SQLException {
        return Faults.pool(database.url(), 1, database.dialect() == Dialect.H2 || database.dialect() == Dialect.SQLITE);
    }

    /** Runs the work once for each of its round trips, with the connection killed just before that one. */
    private static void atEachStep(Database database, List<Integer> whole, Consumer<QueryConnection> work)
            throws SQLException {
        QueryConnection observer = Item.items(database);
        try (HikariDataSource pool = poolOfOne(database)) {
            Saboteur saboteur = new Saboteur(database, pool);
            QueryConnection db = QueryConnection.builder(saboteur.dataSource())
                    .dialect(database.dialect())
                    .build();
            int failures = 0;
            String step = "";
            for (int calls = 0; step != null; calls++) {
                saboteur.strikeAfter(calls);
                Throwable failure = catchThrowable(() -> work.accept(db));
                step = saboteur.struckAt();
                String where = "killed before call " + calls + ", " + step;
                if (failure != null) {
                    failures++;
                    assertThat(step).as("a failure with no fault: %s", failure).isNotNull();
                    assertThat(failure)
                            .as(where)
                            .isInstanceOfAny(DatabaseException.class, TransactionAbortedException.class);
                    if (database.dialect() != Dialect.SQLITE) {
                        assertThat(failure).as(where).hasStackTraceContaining("connection was lost");
                    }
                }
                assertNoneBorrowed(pool);
                if (failure == null && step != null) {
                    pool.getHikariPoolMXBean().softEvictConnections(); // nothing has noticed the loss yet
                }
                assertThat(ids(db)).as(where).isEqualTo(failure == null ? whole : List.of());
                observer.deleteFrom(ITEM).allowingNoWhere().executeDelete();
            }
            assertThat(failures).isPositive();
        }
    }

    @OnEveryEngine
    void aBatchIsStoredWholeOrNotAtAll(Database database) throws SQLException {
        atEachStep(
                database,
                List.of(1, 2, 3),
                db -> db.executeBatch(
                        List.of(insert(db, 1), insert(db, 2), insert(db, 3).set(ITEM.a, 1))));
    }

    @OnEveryEngine
    void aWriteOfSeveralStatementsIsStoredWholeOrNotAtAll(Database database) throws SQLException {
        List<Integer> many = Trip.numbers(0, 1_001);
        atEachStep(
                database,
                many,
                db -> db.insertInto(ITEM)
                        .values(many, (row, id) -> row.set(ITEM.id, id))
                        .executeInsert());
    }

    @OnEveryEngine
    void aSaveIsStoredWholeOrNotAtAll(Database database) throws SQLException {
        QueryConnection observer = Surveys.tables(database, () -> "ann").build();
        Survey before = observer.saveInto(SURVEY, SURVEY_VIEW)
                .executeSave(survey("Lunch", question("q1", "x"), question("q2", "y", "z")));
        Survey edited = before.with(
                before.questions()
                        .get(0)
                        .with(before.questions().get(1).choices().subList(0, 1)),
                question("q3", "w"));
        try (HikariDataSource pool = poolOfOne(database)) {
            Saboteur saboteur = new Saboteur(database, pool);
            Save<Survey> save = Surveys.withRules(QueryConnection.builder(saboteur.dataSource()), () -> "bob")
                    .dialect(database.dialect())
                    .build()
                    .saveInto(SURVEY, SURVEY_VIEW);
            // It reads the catalog, so that each later round trip is one of the save's own.
            assertThatThrownBy(() -> save.where(SURVEY.version.eq(0)).executeSave(edited))
                    .hasMessageContaining("out of your reach");
            int failures = 0;
            for (saboteur.strikeAfter(0);
                    catchThrowable(() -> save.executeSave(edited)) != null;
                    saboteur.strikeAfter(++failures)) {
                assertThat(saboteur.struckAt()).as("a failure with no fault").isNotNull();
                assertNoneBorrowed(pool);
                assertThat(observer.selectFrom(SURVEY).select(SURVEY_VIEW).executeSelectOne())
                        .as("killed before call %s", failures)
                        .isEqualTo(before);
            }
            assertThat(failures).isGreaterThan(12);
            assertThat(outline(observer.selectFrom(SURVEY).select(SURVEY_VIEW).executeSelectOne()))
                    .containsExactly("q1:y", "q3:w");
        }
    }

    @OnEveryEngine
    void aTransactionRunsItsHooksOnlyIfItIsStored(Database database) throws SQLException {
        atEachStep(database, List.of(1, 2), db -> {
            List<String> hooks = new ArrayList<>();
            try {
                db.transaction(() -> {
                    add(db, 1);
                    db.afterCommit(() -> hooks.add("ran"));
                    assertThat(ids(db)).containsExactly(1);
                    add(db, 2);
                });
            } catch (DatabaseException e) {
                assertThat(hooks).isEmpty();
                throw e;
            }
            assertThat(hooks).hasSize(1);
        });
    }

    @OnEveryEngine
    void catchingTheLossNeverCommitsTheRest(Database database) throws SQLException {
        atEachStep(
                database,
                List.of(1, 2),
                db -> db.transaction(() -> {
                    for (Runnable part : List.<Runnable>of(() -> add(db, 1), () -> db.savepoint(() -> add(db, 2)))) {
                        Throwable swallowed = catchThrowable(part::run);
                        assertThat(swallowed == null || swallowed instanceof DatabaseException)
                                .as("%s", swallowed)
                                .isTrue();
                    }
                }));
    }

    @OnEveryEngine
    void aStreamThatLosesItsConnectionNeverLooksComplete(Database database) throws SQLException {
        Item.items(database)
                .insertInto(ITEM)
                .values(Trip.numbers(0, 500), (row, id) -> row.set(ITEM.id, id))
                .executeInsert();
        try (HikariDataSource pool = poolOfOne(database)) {
            Saboteur saboteur = new Saboteur(database, pool);
            QueryConnection db = QueryConnection.of(saboteur.dataSource());
            for (boolean joined : List.of(false, true)) {
                AtomicInteger seen = new AtomicInteger();
                Runnable read = () -> Faults.longRead(db).executeSelectEach(row -> {
                    if (seen.incrementAndGet() == 10) {
                        Faults.unchecked(saboteur::kill);
                    }
                });
                assertThatThrownBy(
                                joined
                                        ? () -> db.transaction(() -> {
                                            add(db, -1);
                                            read.run();
                                        })
                                        : read::run)
                        .isInstanceOf(DatabaseException.class)
                        .hasMessageContaining(database.dialect() == Dialect.SQLITE ? "failed" : "connection was lost");
                assertThat(seen).hasValueLessThan(250_000);
                assertNoneBorrowed(pool);
                assertThat(ids(db)).isEqualTo(Trip.numbers(0, 500));
            }
        }
    }

    /** Another transaction holds a row, so the server is in the middle of each statement when it is ended. */
    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aStatementThatIsKilledWhileItRunsLeavesNothing(Database database) throws SQLException {
        Item.items(database, "1, null, 0, 0", "2, null, 0, 0", "3, null, 0, 0");
        try (HikariDataSource pool = poolOfOne(database);
                Connection holder = database.pool().getConnection();
                Statement hold = holder.createStatement()) {
            Saboteur saboteur = new Saboteur(database, pool);
            QueryConnection db = QueryConnection.of(saboteur.dataSource());
            holder.setAutoCommit(false);
            hold.execute("update item set b = 1 where id = 3");
            var update = db.update(ITEM).set(ITEM.a, 1);
            List<Runnable> statements = List.of(
                    () -> db.transaction(() ->
                            db.selectFrom(ITEM).select(ITEM.id).forUpdate().executeSelectMany()),
                    () -> db.executeBatch(Trip.numbers(1, 4).stream()
                            .map(id -> update.where(ITEM.id.eq(id)))
                            .toList()),
                    update.allowingNoWhere()::executeUpdate);
            for (Runnable statement : statements) {
                assertThat(ids(db)).hasSize(3);
                CompletableFuture<Void> running =
                        CompletableFuture.runAsync(statement, task -> new Thread(task).start());
                saboteur.killOnceItWaits();
                assertThat(running)
                        .failsWithin(1, TimeUnit.MINUTES)
                        .withThrowableThat()
                        .havingCause()
                        .isInstanceOf(DatabaseException.class)
                        .withMessageContaining("connection was lost");
                assertNoneBorrowed(pool);
            }
            holder.rollback();
            assertThat(database.rows("select a from item")).containsExactly("0", "0", "0");
        }
    }

    /** A trigger that waits for the commit ends its own session. */
    @OnEveryEngine(Dialect.POSTGRESQL)
    void aCommitThatIsCutShortSaysThatItsOutcomeIsUnknown(Database database) {
        Item.items(database);
        database.execute(
                "create or replace function give_up() returns trigger language plpgsql as 'begin perform pg_terminate_backend(pg_backend_pid()), pg_sleep(60); return null; end'",
                "create constraint trigger at_commit after insert on item initially deferred for each row execute function give_up()");
        try (HikariDataSource pool = database.newPool(true)) {
            QueryConnection db = QueryConnection.of(pool);
            assertThatThrownBy(() -> db.transaction(() -> add(db, 1)))
                    .isInstanceOf(DatabaseException.class)
                    .hasMessageContainingAll("Committing", "may or may not be stored");
            assertThatThrownBy(() -> add(db, 1))
                    .isInstanceOf(DatabaseException.class)
                    .hasMessageContaining("may or may not be stored");
            assertNoneBorrowed(pool);
            assertThat(ids(db)).isEmpty();
        }
    }
}
