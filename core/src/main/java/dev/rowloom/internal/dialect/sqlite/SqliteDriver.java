package dev.rowloom.internal.dialect.sqlite;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.codec.SqliteDecimals;
import dev.rowloom.internal.dialect.DriverQuirks;
import dev.rowloom.internal.dialect.SqlError;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntUnaryOperator;
import org.sqlite.Function;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;
import org.sqlite.core.Codes;

/** What SQLite needs from the Xerial driver. It is loaded only when a statement runs, so rendering needs no driver. */
final class SqliteDriver implements DriverQuirks {

    static final DriverQuirks INSTANCE = new SqliteDriver();

    private static final int STEPS_BETWEEN_CHECKS = 10_000;

    private final Set<Connection> installed =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private SqliteDriver() {}

    @Override
    public void installFunctions(Connection connection) throws SQLException {
        Connection physical = connection.unwrap(SQLiteConnection.class);
        if (!installed.contains(physical)) {
            Function.create(
                    physical, "rowloom_lower", new CaseMapping(Character::toLowerCase), 1, Function.FLAG_DETERMINISTIC);
            Function.create(
                    physical, "rowloom_upper", new CaseMapping(Character::toUpperCase), 1, Function.FLAG_DETERMINISTIC);
            Function.create(physical, "rowloom_several_rows", new SeveralRows(), 0, 0);
            Function.create(physical, "rowloom_mod", new DecimalRemainder(), 2, Function.FLAG_DETERMINISTIC);
            SqliteDriverValues.install(physical);
            installed.add(physical);
        }
    }

    /** The driver's own timeout only bounds the wait for a lock. */
    @Override
    public Undo limitTime(Statement statement, int seconds) throws SQLException {
        statement.setQueryTimeout(seconds);
        Connection physical = statement.getConnection().unwrap(SQLiteConnection.class);
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        ProgressHandler.setHandler(physical, STEPS_BETWEEN_CHECKS, new ProgressHandler() {
            @Override
            protected int progress() {
                return System.nanoTime() - deadline > 0 ? 1 : 0;
            }
        });
        return () -> ProgressHandler.clearHandler(physical);
    }

    /**
     * A {@code begin} succeeds only if SQLite has ended the transaction. It also opens a new one, so that later
     * statements do not commit one by one.
     */
    @Override
    public boolean rolledBackTransaction(Connection connection, SQLException failure) {
        try (Statement probe = connection.createStatement()) {
            probe.execute("begin");
            return true;
        } catch (SQLException stillInTransaction) {
            return false;
        }
    }

    /** The driver reports whatever level it was last given. */
    @Override
    public int isolationOf(Connection connection) throws SQLException {
        int reported = connection.getTransactionIsolation();
        return reported == Connection.TRANSACTION_READ_UNCOMMITTED ? reported : Connection.TRANSACTION_SERIALIZABLE;
    }

    @Override
    public Undo forbidWrites(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet already = statement.executeQuery("pragma query_only")) {
            if (already.next() && already.getBoolean(1)) {
                return Undo.NOTHING;
            }
        }
        DriverQuirks.send(connection, "pragma query_only = on");
        return () -> DriverQuirks.send(connection, "pragma query_only = off");
    }

    @Override
    public List<String> networkPackages() {
        return List.of();
    }

    @Override
    public BesideStream besideStream() {
        return BesideStream.ALL_BUT_WRITES_TO_ITS_TABLES;
    }

    @Override
    public String call(String procedure, String arguments) {
        throw new UnsupportedFeatureException(
                "SQLITE cannot run executeProcedure(..), since it has no stored procedures. Run the statements in transaction(..).");
    }

    private static final class CaseMapping extends Function {

        private final IntUnaryOperator mapping;

        CaseMapping(IntUnaryOperator mapping) {
            this.mapping = mapping;
        }

        @Override
        protected void xFunc() throws SQLException {
            String text = value_text(0);
            if (text == null) {
                result();
            } else {
                int[] mapped = text.codePoints().map(mapping).toArray();
                result(new String(mapped, 0, mapped.length));
            }
        }
    }

    /** In doubles, 10.50 mod 0.05 is nearly 0.05 and not 0. */
    private static final class DecimalRemainder extends Function {

        @Override
        protected void xFunc() throws SQLException {
            if (value_text(0) == null || value_text(1) == null || value_double(1) == 0) {
                result();
            } else {
                result(argument(0).remainder(argument(1)).doubleValue());
            }
        }

        private BigDecimal argument(int index) throws SQLException {
            return SqliteDecimals.read(
                    value_type(index) == Codes.SQLITE_FLOAT ? value_double(index) : value_text(index));
        }
    }

    private static final class SeveralRows extends Function {

        @Override
        protected void xFunc() throws SQLException {
            error(SqlError.SEVERAL_ROWS_MESSAGE);
        }
    }
}
