package dev.rowloom.behaviour.connection;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Digit.DIGIT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.QueryOutcome;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Digit;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamTest {

    private static final String[] THREE = {"1, 'a', null, 0", "2, null, 1, 0", "3, 'c', 1, 0"};
    private static final String IDS = "select id from item order by id";

    private static Select<Integer> allIds(QueryConnection db) {
        return db.selectFrom(ITEM).select(ITEM.id).orderBy(ITEM.id.asc());
    }

    private static void add(QueryConnection db, int id) {
        db.insertInto(ITEM).set(ITEM.id, id).executeInsert();
    }

    private static int inUse(HikariDataSource pool) {
        return pool.getHikariPoolMXBean().getActiveConnections();
    }

    /** Too many rows to read to the end, except on H2, which computes them all first. */
    private static Select<Integer> endless(Database database, QueryConnection db) {
        Digit.create(database);
        return Digit.numbers(db, database.dialect() == Dialect.H2 ? 4 : 11)
                .rows()
                .select(DIGIT.n)
                // MySQL would build a hash table of them before it gave the first.
                .customizeQuery(query -> query.afterSelectKeyword(rawFragment("/*+ NO_BNL() */")));
    }

    @OnEveryEngine
    void aStreamGivesTheRowsOfTheListAndReleasesAtItsEnd(Database database) {
        items(database, THREE);
        QueryConnection db = database.builder().fetchSize(1).build();
        record Family(int id, List<Integer> children, List<Integer> again) {}
        Many<Item> children = Relations.hasMany(ITEM, "children", ITEM, child -> child.a.eq(ITEM.id));
        Select<Family> families = db.selectFrom(ITEM)
                .select(row(ITEM.id, children.list(child -> child.id), children.list(child -> child.id.add(10)))
                        .to(Family::new))
                .orderBy(ITEM.id.asc());
        assertThat(families.executeSelectStream().toList())
                .isEqualTo(families.executeSelectMany())
                .hasSize(3)
                .startsWith(new Family(1, List.of(2, 3), List.of(12, 13)));
        Select<String> names = db.selectFrom(ITEM).select(ITEM.name).orderBy(ITEM.id.asc());
        assertThat(names.executeSelectStream().parallel().toList()).containsExactly("a", null, "c");
        assertThat(names.limit(0).executeSelectStream().toList()).isEmpty();
        assertThat(inUse(database.pool())).isZero();
    }

    @OnEveryEngine
    void closingEarlyOrFailingGivesBackAWorkingConnection(Database database) {
        items(database, THREE);
        for (boolean autoCommit : List.of(true, false)) {
            try (HikariDataSource pool = database.newPool(autoCommit)) {
                pool.setMaximumPoolSize(1);
                QueryConnection db = QueryConnection.of(pool);
                Select<Integer> endless = endless(database, db);
                try (Stream<Integer> numbers = endless.executeSelectStream()) {
                    assertThat(numbers.limit(3).count()).isEqualTo(3);
                    assertThat(inUse(pool)).isOne();
                }
                RuntimeException own = new IllegalStateException();
                assertThatThrownBy(() -> endless.executeSelectEach(number -> {
                            throw own;
                        }))
                        .isSameAs(own)
                        .hasNoSuppressedExceptions();
                Stream<Integer> unclosed = db.selectFrom(ITEM)
                        .select(ITEM.a.asRequired())
                        .orderBy(ITEM.id.desc())
                        .executeSelectStream();
                assertThatThrownBy(unclosed::toList).isInstanceOf(RowMappingException.class);
                assertThat(inUse(pool)).isZero();
                assertThat(allIds(db).executeSelectMany()).hasSize(3);
            }
        }
    }

    @OnEveryEngine
    void closingEarlyHarmsNeitherTheTransactionNorItsNextStatement(Database database) {
        QueryConnection db = items(database, THREE);
        Select<Integer> endless = endless(database, db);
        db.transaction(() -> {
            for (int id = 10; id < 30; id++) {
                add(db, id);
                try (Stream<Integer> numbers = (id % 10 == 0 ? endless : allIds(db)).executeSelectStream()) {
                    assertThat(numbers.findFirst()).isPresent();
                }
            }
            assertThat(allIds(db).executeSelectStream().count()).isEqualTo(23);
        });
        assertThat(database.rows(IDS)).hasSize(23);
    }

    @OnEveryEngine
    void aFailureOfTheDatabaseMidwayReleasesAndNeverLooksLikeTheEnd(Database database) {
        items(database, "1, null, 1, 0", "2, null, 2, 0", "3, null, 0, 0");
        QueryConnection db = database.builder().fetchSize(1).build();
        Item other = ITEM.as("other");
        Select<Integer> failsAtTheThird = db.selectFrom(ITEM)
                .select(db.selectFrom(other)
                        .where(other.id.eq(ITEM.a).or(ITEM.a.eq(0)))
                        .select(other.id)
                        .asValue())
                .orderBy(ITEM.id.asc());
        Runnable read = () -> assertThatThrownBy(
                        () -> failsAtTheThird.executeSelectStream().toList())
                .isInstanceOf(DatabaseException.class);
        read.run();
        assertThat(inUse(database.pool())).isZero();
        Throwable outcome = catchThrowable(() -> db.transaction(() -> {
            add(db, 4);
            read.run();
        }));
        if (database.dialect() == Dialect.POSTGRESQL) {
            assertThat(outcome).isInstanceOf(TransactionAbortedException.class);
        } else {
            assertThat(outcome).isNull();
        }
        assertThat(database.rows(IDS)).hasSize(outcome == null ? 4 : 3);
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void statementsBesideAStreamOutsideATransactionAreCommittedOnTheirOwn(Database database) {
        QueryConnection db = items(database, THREE);
        assertThatThrownBy(() -> allIds(db).executeSelectEach(id -> {
                    add(db, id + 10);
                    assertThat(database.rows(IDS)).contains("11");
                    throw new IllegalStateException();
                }))
                .isInstanceOf(IllegalStateException.class);
        assertThat(database.rows(IDS)).containsExactly("1", "2", "3", "11");
    }

    @OnEveryEngine
    void aSecondStatementInTheTransactionRunsOrIsRefusedByName(Database database) {
        items(database, THREE);
        Digit.create(database);
        QueryConnection db = database.builder().fetchSize(1).build();
        List<Runnable> statements = List.of(
                () -> ids(db, ITEM.id.gt(0)),
                () -> allIds(db).executeSelectEach(id -> {}),
                () -> db.savepoint(() -> {}),
                () -> db.deleteFrom(DIGIT).where(DIGIT.n.eq(0)).executeDelete(),
                () -> add(db, 4));
        int allowed = database.isMySqlFamily() ? 0 : database.dialect() == Dialect.SQLITE ? 4 : 5;
        db.transaction(() -> {
            Iterator<Integer> open =
                    allIds(db).named("export").executeSelectStream().iterator();
            assertThat(open.next()).isOne();
            statements.subList(0, allowed).forEach(Runnable::run);
            for (Runnable refused : statements.subList(allowed, statements.size())) {
                assertThatThrownBy(refused::run)
                        .isInstanceOf(UnsupportedFeatureException.class)
                        .hasMessageContaining("\"export\"");
            }
            assertThat(open).toIterable().containsExactly(2, 3);
            add(db, 5);
        });
        assertThat(database.rows(IDS)).contains("5");
    }

    @OnEveryEngine
    void aStreamThatOutlivesItsTransactionOrIsClosedFailsLoudly(Database database) {
        QueryConnection db = items(database, THREE);
        Select<Integer> endless = endless(database, db);
        Stream<Integer> escaped = db.transaction(() -> {
            add(db, 4);
            return endless.executeSelectStream();
        });
        assertThat(database.rows(IDS)).hasSize(4);
        assertThat(inUse(database.pool())).isZero();
        assertThatThrownBy(escaped::toList)
                .isInstanceOf(TransactionUsageException.class)
                .hasMessageContaining("has ended");
        db.transaction(() -> {
            Stream<Integer> fromSavepoint = db.savepoint(() -> allIds(db).executeSelectStream());
            assertThatThrownBy(fromSavepoint::toList).isInstanceOf(TransactionUsageException.class);
        });
        Stream<Integer> closed = allIds(db).executeSelectStream();
        Iterator<Integer> rest = closed.iterator();
        closed.close();
        assertThatThrownBy(rest::hasNext).isInstanceOf(TransactionUsageException.class);
    }

    @OnEveryEngine
    void listenersHearOnceOfTheEndOfAStream(Database database) {
        items(database, THREE);
        List<QueryOutcome> outcomes = new ArrayList<>();
        QueryConnection db = database.builder()
                .listener(execution -> outcome -> {
                    assertThat(execution.isStream()).isTrue();
                    assertThat(inUse(database.pool())).isZero();
                    outcomes.add(outcome);
                })
                .build();
        allIds(db).executeSelectEach(id -> assertThat(outcomes).isEmpty());
        try (Stream<Integer> ids = allIds(db).executeSelectStream()) {
            assertThat(ids.findFirst()).contains(1);
        }
        Throwable failure = catchThrowable(
                db.selectFrom(ITEM).select(fragmentWithType(INT).sql("no_such_column"))::executeSelectStream);
        assertThat(failure).isInstanceOf(DatabaseException.class);
        assertThat(outcomes).extracting(QueryOutcome::rows).containsExactly(3L, 1L, 0L);
        assertThat(outcomes).extracting(QueryOutcome::failure).containsExactly(null, null, failure);
    }

    @OnEveryEngine
    void theTimeoutCoversASlowReader(Database database) {
        QueryConnection db =
                database.builder().queryTimeout(Duration.ofSeconds(1)).build();
        assertThatThrownBy(() -> endless(database, db).executeSelectEach(number -> LockSupport.parkNanos(50_000_000)))
                .isInstanceOf(DatabaseException.class)
                .hasCauseInstanceOf(SQLTimeoutException.class);
        assertThat(inUse(database.pool())).isZero();
    }

    @OnEveryEngine({Dialect.SQLITE, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void theTimeoutEndsAWaitForLaterRows(Database database) {
        Digit.create(database);
        QueryConnection db =
                database.builder().queryTimeout(Duration.ofSeconds(2)).build();
        String stall = switch (database.dialect()) {
            case POSTGRESQL -> "length(cast(pg_sleep(600 + 0 * {0}) as text))";
            case SQLITE -> "(with recursive r(i) as (select {0} union all select i from r) select count(*) from r)";
            default -> "sleep(600 + 0 * {0})";
        };
        Digit.Numbers numbers = Digit.numbers(db, 5);
        List<Integer> seen = new ArrayList<>();
        assertThatThrownBy(() -> numbers.rows()
                        .select(fragmentWithType(INT)
                                .sql("case when {0} = 99999 then " + stall + " else 0 end", numbers.value()))
                        .executeSelectEach(seen::add))
                .isInstanceOf(DatabaseException.class)
                .hasCauseInstanceOf(SQLTimeoutException.class);
        assertThat(seen).hasSizeLessThan(100_000);
        assertThat(inUse(database.pool())).isZero();
    }
}
