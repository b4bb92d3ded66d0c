package dev.rowloom.spi.model;

import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.projection.Projection;
import dev.rowloom.spi.ConnectionProvider;
import org.jspecify.annotations.Nullable;

/**
 * What a starter can ask of a connection. {@link QueryConnection#unwrap} gives it, also through a proxy. Only Rowloom
 * implements it.
 */
public interface ConnectionModel {

    /** Returns where the connection's statements go, or null if it is offline. */
    @Nullable
    ConnectionProvider provider();

    /**
     * Describes a projection, with this connection's names and masks.
     *
     * @param view the JSON view of the response, if it has one
     * @throws QueryDefinitionException if no request could name the projection's fields
     */
    ProjectionModel modelOf(Projection<?> projection, @Nullable Class<?> view);
}
