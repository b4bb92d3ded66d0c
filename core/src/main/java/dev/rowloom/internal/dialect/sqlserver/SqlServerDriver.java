package dev.rowloom.internal.dialect.sqlserver;

import dev.rowloom.internal.dialect.DriverQuirks;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** What SQL Server and its driver do differently: rendered, not run. */
final class SqlServerDriver implements DriverQuirks {

    /** Which errors end the transaction depends on the session's settings, so the server is asked. */
    @Override
    public boolean rolledBackTransaction(Connection connection, SQLException failure) {
        try (Statement probe = connection.createStatement();
                ResultSet state = probe.executeQuery("select xact_state()")) {
            return !state.next() || state.getInt(1) != 1;
        } catch (SQLException unknown) {
            return true;
        }
    }

    /** It has no read-only transaction, so only Rowloom's own writes are refused. */
    @Override
    public Undo forbidWrites(Connection connection) {
        return Undo.NOTHING;
    }

    @Override
    public boolean releasesSavepoints() {
        return false;
    }
}
