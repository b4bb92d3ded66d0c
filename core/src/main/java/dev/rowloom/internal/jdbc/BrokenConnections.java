package dev.rowloom.internal.jdbc;

import dev.rowloom.internal.dialect.DriverQuirks;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.spi.ConnectionProvider;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** Keeps a connection whose state is unknown from the pool's next borrower. JDBC has no one call for that. */
final class BrokenConnections {
    private static final System.Logger LOG = System.getLogger("dev.rowloom");
    private static final String HIKARI = "com.zaxxer.hikari.HikariDataSource";

    private BrokenConnections() {}

    /** Ends a connection and tells its pool. The caller still closes it. */
    static void discard(DataSource dataSource, Connection connection) {
        try {
            connection.abort(Runnable::run);
            evict(dataSource, connection);
            // A pool learns from the state of this failure that the connection is dead.
            DriverQuirks.send(connection, "select 1");
        } catch (SQLException | RuntimeException closed) {
            LOG.log(System.Logger.Level.DEBUG, "Discarded a connection", closed);
        }
    }

    /** An error can leave half of an answer unread. In a transaction, only one from inside the driver is taken for that. */
    static boolean isOutOfStep(ConnectionProvider connections, Engine engine, Error failure) {
        List<String> packages = engine.driver().networkPackages();
        StackTraceElement[] frames = failure.getStackTrace();
        return !packages.isEmpty()
                && (!connections.inTransaction()
                        || frames.length == 0
                        || Stream.of(frames)
                                .anyMatch(frame -> packages.stream().anyMatch(frame.getClassName()::startsWith)));
    }

    /** The drivers of H2 and SQLite ignore abort(..), and HikariCP does not know their errors. */
    private static void evict(DataSource dataSource, Connection connection) {
        try {
            Class<?> hikari = Class.forName(HIKARI);
            if (dataSource.isWrapperFor(hikari)) {
                hikari.getMethod("evictConnection", Connection.class).invoke(dataSource.unwrap(hikari), connection);
            }
        } catch (ReflectiveOperationException | SQLException | RuntimeException otherPool) {
            LOG.log(System.Logger.Level.DEBUG, "Could not evict a connection", otherPool);
        }
    }
}
