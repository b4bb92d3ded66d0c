package dev.rowloom.spring;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.spring.Shops.SHOP;
import static dev.rowloom.spring.Shops.add;
import static dev.rowloom.spring.Shops.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.TransactionOptions;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import java.io.IOException;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Spring's transactions and exceptions on each engine. */
class EnginesTest {

    static final class Owned extends Table<Owned> {
        final NumberExpr<Integer> id = primaryKey("id", SqlTypes.INT);
        final NumberExpr<Integer> owner = column("owner", SqlTypes.INT.optional());

        Owned(String name) {
            super(name, () -> new Owned(name));
        }
    }

    interface Work {
        void run() throws IOException;
    }

    @EnableTransactionManagement
    static class Annotations {}

    static class Scopes {
        @Transactional
        public void required(Work work) throws IOException {
            work.run();
        }

        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public void requiresNew(Work work) throws IOException {
            work.run();
        }

        @Transactional(propagation = Propagation.NESTED)
        public void nested(Work work) throws IOException {
            work.run();
        }

        @Transactional(propagation = Propagation.NOT_SUPPORTED)
        public void notSupported(Work work) throws IOException {
            work.run();
        }

        @Transactional(propagation = Propagation.MANDATORY)
        public void mandatory(Work work) throws IOException {
            work.run();
        }

        @Transactional(readOnly = true)
        public void readOnly(Work work) throws IOException {
            work.run();
        }

        @Transactional(timeout = 1)
        public void brief(Work work) throws IOException {
            work.run();
        }

        @Transactional(rollbackFor = IOException.class, noRollbackFor = IllegalStateException.class)
        public void ruled(Work work) throws IOException {
            work.run();
        }
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class OnEngine {

        private final Dialect dialect;
        private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        private Scratch database;
        private DataSource pool;
        private QueryConnection db;
        private Scopes in;

        OnEngine(Dialect dialect) {
            this.dialect = dialect;
        }

        @BeforeAll
        void start() {
            database = new Scratch(dialect);
            context.registerBean("dataSource", DataSource.class, () -> Scratch.pool(database.url()));
            context.registerBean(
                    PlatformTransactionManager.class,
                    () -> new JdbcTransactionManager(context.getBean(DataSource.class)));
            context.register(Annotations.class, Scopes.class, RowloomAutoConfiguration.class);
            context.refresh();
            pool = context.getBean(DataSource.class);
            db = context.getBean(QueryConnection.class);
            in = context.getBean(Scopes.class);
        }

        @AfterAll
        void stop() throws IOException {
            context.close();
            if (database != null) {
                database.close();
            }
        }

        @BeforeEach
        void empty() {
            JdbcClient.create(pool).sql("update shop set owner = null").update();
            db.deleteFrom(SHOP).allowingNoWhere().executeDelete();
        }

        private Work adding(int id, Exception thrown) {
            return () -> {
                add(db, id);
                if (thrown instanceof IOException checked) {
                    throw checked;
                }
                throw (RuntimeException) thrown;
            };
        }

        private void rename(int id) {
            db.update(SHOP).set(SHOP.name, "new").where(SHOP.id.eq(id)).executeUpdate();
        }

        @Test
        void propagationDecidesWhatARollbackTakes() throws IOException {
            assertThatThrownBy(() -> in.required(() -> {
                        // First, since SQLite has one writer at a time.
                        in.requiresNew(() -> add(db, 1));
                        in.notSupported(() -> add(db, 2));
                        in.mandatory(() -> add(db, 3));
                        in.nested(() -> add(db, 4));
                        throw new ArithmeticException();
                    }))
                    .isInstanceOf(ArithmeticException.class);
            in.required(() -> {
                assertThatThrownBy(() -> in.requiresNew(adding(5, new ArithmeticException())))
                        .isInstanceOf(ArithmeticException.class);
                add(db, 6);
                assertThatThrownBy(() -> in.nested(() -> List.of(7, 7).forEach(id -> add(db, id))))
                        .isInstanceOf(DuplicateKeyException.class);
            });
            assertThatThrownBy(() -> in.mandatory(() -> add(db, 8)))
                    .isInstanceOf(IllegalTransactionStateException.class);
            assertThat(ids(pool)).containsExactly(1, 2, 6);
        }

        @Test
        void rollbackRulesApply() {
            assertThatThrownBy(() -> in.required(adding(1, new IOException()))).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> in.ruled(adding(2, new IOException()))).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> in.ruled(adding(3, new IllegalStateException())))
                    .isInstanceOf(IllegalStateException.class);
            assertThat(ids(pool)).containsExactly(1, 3);
        }

        @Test
        void aReadOnlyTransactionRefusesWritesAndTakesSavepoints() throws IOException {
            add(db, 1);
            List<String> ran = new ArrayList<>();
            Select<Integer> all = db.selectFrom(SHOP).select(SHOP.id);
            Runnable work = () -> {
                assertThatThrownBy(() -> db.savepoint(() -> {
                            db.afterCommit(() -> ran.add("dropped"));
                            db.transaction(all.where(fragmentWithType(BOOLEAN).sql("no_such = 1"))::executeSelectMany);
                        }))
                        .isInstanceOfAny(BadSqlGrammarException.class, UncategorizedSQLException.class);
                db.savepoint(() -> db.afterCommit(() -> ran.add("kept")));
                assertThat(db.savepoint(all::executeSelectMany)).containsExactly(1);
                assertThatThrownBy(() -> add(db, 2)).isInstanceOf(TransactionUsageException.class);
            };
            in.readOnly(work::run);
            db.transaction(TransactionOptions.READ_ONLY, work);
            assertThat(ran).containsExactly("kept", "kept");
        }

        @Test
        void brokenKeysAreSpringsExceptions() {
            Owned shop = new Owned("shop");
            add(db, 1);
            assertThatThrownBy(() -> add(db, 1)).isExactlyInstanceOf(DuplicateKeyException.class);
            assertThatThrownBy(() -> db.executeBatch(Stream.of(2, 1)
                            .map(id -> db.insertInto(SHOP).set(SHOP.id, id))
                            .toList()))
                    .isExactlyInstanceOf(DuplicateKeyException.class);
            assertThatThrownBy(db.insertInto(shop).set(shop.id, 2).set(shop.owner, 9)::executeInsert)
                    .isExactlyInstanceOf(DataIntegrityViolationException.class);
            db.insertInto(shop).set(shop.id, 2).set(shop.owner, 1).executeInsert();
            assertThatThrownBy(db.deleteFrom(shop).where(shop.id.eq(1))::executeDelete)
                    .isExactlyInstanceOf(DataIntegrityViolationException.class);
        }

        @Test
        void springsExceptionsTellTheKindAndTheConstraint() {
            JdbcClient.create(pool)
                    .sql(
                            "create table till (id integer primary key, owner integer not null, constraint till_owned check (owner > 0))")
                    .update();
            Owned till = new Owned("till");
            Function<Insert, String> failureOf = insert -> {
                Throwable thrown = catchThrowable(insert::executeInsert);
                assertThat(thrown).isExactlyInstanceOf(DataIntegrityViolationException.class);
                DatabaseException failure = DatabaseException.from(thrown).orElseThrow();
                return failure.kind() + " " + failure.constraint();
            };
            assertThat(failureOf.apply(db.insertInto(till).set(till.id, 1).set(till.owner, 0)))
                    .isEqualTo("CHECK till_owned");
            assertThat(failureOf.apply(db.insertInto(till).set(till.id, 1))).isEqualTo("NOT_NULL null");
        }

        @Test
        void oneSideOfADeadlockCannotAcquireItsLock() {
            List.of(1, 2).forEach(id -> add(db, id));
            Phaser bothHold = new Phaser(2);
            BiFunction<Integer, Integer, Throwable> cross = (mine, theirs) -> catchThrowable(() -> in.required(() -> {
                try {
                    if (dialect == Dialect.POSTGRESQL) {
                        JdbcClient.create(pool)
                                .sql("set local deadlock_timeout = 50")
                                .update();
                    }
                    if (dialect == Dialect.SQLITE) {
                        ids(pool); // there it is two readers that both go on to write
                    } else {
                        rename(mine);
                    }
                } finally {
                    bothHold.arriveAndAwaitAdvance();
                }
                rename(theirs);
            }));
            CompletableFuture<Throwable> other =
                    CompletableFuture.supplyAsync(() -> cross.apply(2, 1), task -> new Thread(task).start());
            assertThat(Stream.of(cross.apply(1, 2), other.join()).filter(Objects::nonNull))
                    .isNotEmpty()
                    .allSatisfy(failure -> assertThat(failure).isExactlyInstanceOf(CannotAcquireLockException.class));
        }

        @Test
        void aLockThatIsNotGivenUpCannotBeAcquired() throws Exception {
            add(db, 1);
            String shortWait = switch (dialect) {
                case POSTGRESQL, H2 -> "set lock_timeout = 50";
                case SQLITE -> "pragma busy_timeout = 50";
                default -> "set innodb_lock_wait_timeout = " + (dialect == Dialect.MYSQL ? 1 : 0);
            };
            try (Connection holder = pool.getConnection();
                    Statement statement = holder.createStatement()) {
                holder.setAutoCommit(false);
                statement.executeUpdate("update shop set name = 'held'");
                // A pool of its own, so that the setting reaches no other test.
                Shops.ALONE
                        .withBean(DataSource.class, () -> {
                            var impatient = Scratch.pool(database.url());
                            impatient.setConnectionInitSql(shortWait);
                            return impatient;
                        })
                        .run(other -> {
                            QueryConnection waiter = other.getBean(QueryConnection.class);
                            assertThatThrownBy(waiter.deleteFrom(SHOP).where(SHOP.id.eq(1))::executeDelete)
                                    .isExactlyInstanceOf(CannotAcquireLockException.class);
                            Select<Integer> locked = waiter.selectFrom(SHOP)
                                    .select(SHOP.id)
                                    .forUpdate()
                                    .noWait();
                            if (dialect != Dialect.SQLITE) {
                                assertThatThrownBy(() -> waiter.transaction(locked::executeSelectMany))
                                        .isExactlyInstanceOf(CannotAcquireLockException.class);
                            }
                        });
                holder.rollback();
            }
        }

        @Test
        void aLostConnectionIsAResourceFailureAndStoresNothing() {
            Assumptions.assumeFalse(dialect == Dialect.H2 || dialect == Dialect.SQLITE, "it has no server");
            boolean postgres = dialect == Dialect.POSTGRESQL;
            AtomicReference<Throwable> loss = new AtomicReference<>();
            assertThatThrownBy(() -> in.required(() -> {
                        add(db, 1);
                        int session = JdbcClient.create(pool)
                                .sql(postgres ? "select pg_backend_pid()" : "select connection_id()")
                                .query(Integer.class)
                                .single();
                        Scratch.jdbc(database.url())
                                .execute(
                                        postgres
                                                ? "select pg_terminate_backend(" + session + ", 60000)"
                                                : "kill " + session);
                        loss.set(catchThrowable(() -> add(db, 2)));
                    }))
                    .isInstanceOfAny(DataAccessException.class, TransactionException.class);
            assertThat(loss.get())
                    .isInstanceOf(DataAccessResourceFailureException.class)
                    .hasMessageContaining("connection was lost");
            assertThat(((HikariDataSource) pool).getHikariPoolMXBean().getActiveConnections())
                    .isZero();
            assertThat(db.selectFrom(SHOP).select(SHOP.id).executeSelectMany()).isEmpty();
        }

        @Test
        void anErrorInAHookSkipsNoLaterOne() {
            assertThatThrownBy(() -> db.transaction(() -> {
                        db.afterCommit(() -> {
                            throw new StackOverflowError();
                        });
                        db.afterCommit(() -> add(db, 1));
                    }))
                    .isInstanceOf(StackOverflowError.class);
            assertThat(db.selectFrom(SHOP).select(SHOP.id).executeSelectMany()).containsExactly(1);
        }

        @Test
        void theTransactionsTimeoutEndsAQuery() {
            db.insertInto(SHOP)
                    .values(IntStream.range(0, 200).boxed().toList(), (row, id) -> row.set(SHOP.id, id))
                    .executeInsert();
            Select<Long> endless = db.selectFrom(SHOP)
                    .where(fragmentWithType(BOOLEAN)
                            .sql(
                                    "{0} < (select sum(a.id + b.id + c.id + d.id + e.id) from shop a, shop b, shop c, shop d, shop e)",
                                    SHOP.id))
                    .select(countAll());
            assertThatThrownBy(() -> in.brief(endless::executeSelectOne))
                    .isExactlyInstanceOf(QueryTimeoutException.class);
        }
    }

    @Nested
    class H2 extends OnEngine {
        H2() {
            super(Dialect.H2);
        }
    }

    @Nested
    class Sqlite extends OnEngine {
        Sqlite() {
            super(Dialect.SQLITE);
        }
    }

    @Nested
    class PostgreSql extends OnEngine {
        PostgreSql() {
            super(Dialect.POSTGRESQL);
        }
    }

    @Nested
    class MariaDb extends OnEngine {
        MariaDb() {
            super(Dialect.MARIADB);
        }
    }

    @Nested
    class MySql extends OnEngine {
        MySql() {
            super(Dialect.MYSQL);
        }
    }
}
