package dev.rowloom.internal.dialect.mysql;

import dev.rowloom.internal.dialect.DriverQuirks;
import dev.rowloom.internal.dialect.SqlError;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** What the drivers of MySQL and MariaDB do differently. Either can be connected to either server. */
final class MySqlDriver implements DriverQuirks {

    private static final int INTERRUPTED = 1317;

    /** A lock timeout rolls back all on some servers. */
    @Override
    public boolean rolledBackTransaction(Connection connection, SQLException failure) {
        SqlError error = SqlError.of(failure);
        return error.rollsBackTransaction() || error == SqlError.LOCK_TIMEOUT;
    }

    /** Unlike {@code set transaction}, this leaves nothing for the next transaction if this one runs no statement. */
    @Override
    public Undo forbidWrites(Connection connection) throws SQLException {
        DriverQuirks.send(connection, "start transaction read only");
        return Undo.NOTHING;
    }

    @Override
    public void fetchInSteps(Statement statement, int rows) throws SQLException {
        statement.setFetchSize(isMariaDbDriver(statement.getConnection()) ? rows : Integer.MIN_VALUE);
    }

    @Override
    public BesideStream besideStream() {
        return BesideStream.NOTHING;
    }

    /**
     * In both drivers, cancel() does nothing once the first rows have come. Their own types are reached by reflection, so
     * that Rowloom is tied to no version of either.
     */
    @Override
    public void interrupt(Statement statement) throws SQLException {
        try {
            Class<?> mySql = visible("com.mysql.cj.jdbc.JdbcStatement");
            if (mySql != null && statement.isWrapperFor(mySql)) {
                Object query = mySql.getMethod("getQuery").invoke(statement.unwrap(mySql));
                AtomicBoolean executing = (AtomicBoolean) Class.forName("com.mysql.cj.Query")
                        .getMethod("getStatementExecuting")
                        .invoke(query);
                boolean before = executing.getAndSet(true);
                try {
                    statement.cancel();
                } finally {
                    executing.set(before);
                }
            } else {
                Class<?> mariaDb = Class.forName("org.mariadb.jdbc.Connection");
                mariaDb.getMethod("cancelCurrentQuery")
                        .invoke(statement.getConnection().unwrap(mariaDb));
            }
        } catch (ReflectiveOperationException e) {
            throw new SQLException("The driver could not cancel a query that is streaming", e);
        }
    }

    /** Closing would read every remaining row. After the interruption, only those already sent are left. */
    @Override
    public void abandon(Statement statement, ResultSet rows) throws SQLException {
        try {
            interrupt(statement);
        } catch (SQLException e) {
            System.getLogger("dev.rowloom")
                    .log(System.Logger.Level.WARNING, "Could not cancel a stream, so its other rows are skipped", e);
        }
        // Past the pool, which may take the interruption for a broken connection.
        ResultSet own = rows.unwrap(ResultSet.class);
        try {
            boolean more = true;
            while (more) {
                more = own.next();
            }
        } catch (SQLException e) {
            if (e.getErrorCode() != INTERRUPTED) {
                throw e;
            }
        }
    }

    /** After some failures MySQL's driver refuses each statement as if the stream were open, in words that no pool knows. */
    @Override
    public boolean survivedStream(Connection connection) {
        try {
            DriverQuirks.send(connection, "do 0");
            return true;
        } catch (SQLException stuck) {
            return false;
        }
    }

    /** At its own timeout, MySQL's driver throws away a result that it has begun to stream, and never closes it. */
    @Override
    public boolean timesStreams(Connection connection) throws SQLException {
        return isMariaDbDriver(connection);
    }

    @Override
    public boolean writesPastSnapshot() {
        return true;
    }

    @Override
    public String call(String procedure, String arguments) {
        return "call " + procedure + "(" + arguments + ")";
    }

    private static @Nullable Class<?> visible(String name) {
        try {
            return Class.forName(name);
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }

    private static boolean isMariaDbDriver(Connection connection) throws SQLException {
        return connection.getMetaData().getDriverName().contains("MariaDB");
    }
}
