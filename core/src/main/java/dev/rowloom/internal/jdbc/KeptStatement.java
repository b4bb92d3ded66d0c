package dev.rowloom.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The last prepared statement of a write of many, for the next with the same SQL. Some drivers would parse each anew. */
public final class KeptStatement implements AutoCloseable {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    private record Kept(Connection connection, String sql, PreparedStatement statement) {}

    private @Nullable Kept kept;

    PreparedStatement on(Connection connection, String sql) throws SQLException {
        Kept last = kept;
        if (last == null || !last.connection.equals(connection) || !last.sql.equals(sql)) {
            close();
            last = new Kept(connection, sql, connection.prepareStatement(sql));
            kept = last;
        }
        return last.statement;
    }

    @Override
    public void close() {
        Kept last = kept;
        kept = null;
        try {
            if (last != null) {
                last.statement.close();
            }
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not close a statement", e);
        }
    }
}
