package dev.rowloom.internal.jdbc;

import dev.rowloom.execution.Isolation;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Changes a connection's settings for one transaction, and puts them back, since not every pool does. */
final class ConnectionSettings {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    private final Connection connection;
    private boolean hadAutoCommit;
    private @Nullable Integer formerIsolation;

    ConnectionSettings(Connection connection) {
        this.connection = connection;
    }

    void isolate(Isolation isolation) throws SQLException {
        int former = connection.getTransactionIsolation();
        if (former != isolation.jdbcLevel()) {
            connection.setTransactionIsolation(isolation.jdbcLevel());
            formerIsolation = former;
        }
    }

    void turnOffAutoCommit() throws SQLException {
        boolean wasOn = connection.getAutoCommit();
        connection.setAutoCommit(false);
        hadAutoCommit = wasOn;
    }

    /** Closes the connection. If its transaction has not ended, a change of settings could commit what is left of it. */
    void close(boolean transactionEnded) {
        try (connection) {
            if (transactionEnded && hadAutoCommit) {
                connection.setAutoCommit(true);
            }
            if (transactionEnded && formerIsolation != null) {
                connection.setTransactionIsolation(formerIsolation);
            }
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not release a connection after its transaction", e);
        }
    }
}
