package dev.rowloom.internal.jdbc;

import dev.rowloom.spi.ConnectionProvider;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A connection and a transaction for one stream alone. No other statement finds them. */
final class OwnLease implements StreamLease {

    private final Connection connection;
    private final ConnectionSettings settings;
    private boolean mustCommit;

    private OwnLease(ConnectionProvider connections, Connection connection) {
        this.connection = connection;
        this.settings = new ConnectionSettings(connections, connection);
    }

    static OwnLease take(ConnectionProvider connections, Invocation call) throws SQLException {
        OwnLease lease;
        try {
            lease = new OwnLease(connections, connections.acquireUnshared());
        } catch (SQLException e) {
            throw SqlFailures.ofConnecting(call, e);
        }
        try {
            if (call.engine().driver().streamsOnlyWithoutAutoCommit()) {
                lease.settings.turnOffAutoCommit();
            }
            lease.mustCommit = !lease.connection.getAutoCommit();
            return lease;
        } catch (SQLException | RuntimeException | Error e) {
            lease.settings.close(false);
            throw e;
        }
    }

    @Override
    public Connection connection() {
        return connection;
    }

    @Override
    public void end(@Nullable Throwable failure) throws SQLException {
        boolean ended = !mustCommit;
        try {
            if (mustCommit && failure != null) {
                ended = JdbcTransactions.rollBack(connection, failure);
            } else if (mustCommit) {
                connection.commit();
                ended = true;
            }
        } catch (SQLException e) {
            ended = JdbcTransactions.rollBack(connection, e);
            throw e;
        } finally {
            settings.close(ended);
        }
    }
}
