package dev.rowloom.internal.jdbc;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.spi.ConnectionProvider;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The connection on which a statement is planned, which is its transaction's if it has one. It is taken only if needed. */
public final class PlanningLease implements AutoCloseable {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    /** No connection could be had. It is no failure of planning, so the pipeline reports it as the statement's. */
    public static final class Unavailable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Unavailable(Exception cause) {
            super(cause);
        }

        public RuntimeException failureOf(Invocation call) {
            return getCause() instanceof SQLException fromDriver
                    ? SqlFailures.ofConnecting(call, fromDriver)
                    : (RuntimeException) Objects.requireNonNull(getCause());
        }
    }

    private final ConnectionProvider connections;
    private final StatementNode statement;
    private @Nullable Connection connection;
    private boolean discarded;

    public PlanningLease(ConnectionProvider connections, StatementNode statement) {
        this.connections = connections;
        this.statement = statement;
    }

    public Connection connection() {
        try {
            Connection taken = connection == null ? connections.acquire() : connection;
            connection = taken;
            JoinedLease.admit(taken, statement);
            return taken;
        } catch (SQLException | RuntimeException e) {
            throw new Unavailable(e);
        }
    }

    /** Ends the connection if an error may have stopped a read of the catalog halfway. */
    public void after(Error failure, Engine engine) {
        if (connection != null && BrokenConnections.isOutOfStep(connections, engine, failure)) {
            connections.discard(connection);
            discarded = true;
        }
    }

    @Override
    public void close() {
        Connection taken = connection;
        if (taken == null) {
            return;
        }
        try {
            try {
                // Reading the catalog began a transaction, which nobody else would end.
                if (!discarded && !connections.inTransaction() && !taken.getAutoCommit()) {
                    taken.commit();
                }
            } catch (SQLException e) {
                connections.discard(taken);
                throw e;
            } finally {
                connections.release(taken);
            }
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not release a connection", e);
        }
    }
}
