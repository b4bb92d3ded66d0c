package dev.rowloom.spi.model;

import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.projection.Projection;
import dev.rowloom.spi.ConnectionProvider;
import java.util.List;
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
     * Returns the fields that a request can name, in their order, with this connection's names and masks.
     *
     * @throws QueryDefinitionException if no request could name the projection's fields
     */
    List<ProjectionField> fieldsOf(Projection<?> projection);
}
