package dev.rowloom.spi;

import dev.rowloom.QueryConnection;
import dev.rowloom.internal.dsl.connection.ConnectionBuilder;
import dev.rowloom.internal.request.JacksonSerialization;
import dev.rowloom.spi.json.JacksonMapper;
import org.jspecify.annotations.Nullable;

/**
 * Makes the connections of a starter:
 *
 * <pre>{@code
 * QueryConnection db = Connections.builder(new JtaConnections(dataSource, manager), null).build();
 * }</pre>
 */
public final class Connections {

    private Connections() {}

    /**
     * Starts a connection whose statements and transactions go through a provider.
     *
     * @param mapper the application's, or null to go by Jackson's annotations alone
     */
    public static QueryConnection.Builder builder(ConnectionProvider provider, @Nullable JacksonMapper mapper) {
        ConnectionBuilder builder = ConnectionBuilder.on(provider);
        if (mapper != null) {
            builder.serialization(new JacksonSerialization(mapper));
        }
        return builder;
    }
}
