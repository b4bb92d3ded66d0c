package dev.rowloom.internal.jdbc;

import dev.rowloom.execution.Isolation;
import dev.rowloom.spi.ConnectionProvider;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Changes a connection's settings for one transaction, and puts them back, since not every pool does. */
final class ConnectionSettings {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    private final ConnectionProvider connections;
    private final Connection connection;
    private boolean hadAutoCommit;
    private @Nullable Integer formerIsolation;

    ConnectionSettings(ConnectionProvider connections, Connection connection) {
        this.connections = connections;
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

    /** Restores the settings and closes the connection. */
    void close(boolean transactionEnded) {
        try (connection) {
            restore(transactionEnded);
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not release a connection after its transaction", e);
        }
    }

    /** Discards the connection if its transaction has not ended, since a change of settings could commit what is left. */
    void restore(boolean transactionEnded) {
        boolean restored = false;
        try {
            if (transactionEnded && hadAutoCommit) {
                connection.setAutoCommit(true);
            }
            if (transactionEnded && formerIsolation != null) {
                connection.setTransactionIsolation(formerIsolation);
            }
            restored = transactionEnded;
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not restore a connection after its transaction", e);
        } finally {
            if (!restored) {
                connections.discard(connection);
            }
        }
    }
}
