package dev.rowloom.internal.dsl.connection;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.request.search.FieldModels;
import dev.rowloom.projection.Projection;
import dev.rowloom.spi.ConnectionProvider;
import dev.rowloom.spi.model.ConnectionModel;
import dev.rowloom.spi.model.ProjectionModel;
import org.jspecify.annotations.Nullable;

/** Leads past any wrapper to a connection. The connection could not return itself: Spring's proxies put themselves in its place. */
record DefaultConnectionModel(DefaultQueryConnection db) implements ConnectionModel {

    @Override
    public @Nullable ConnectionProvider provider() {
        return db.pipeline().connections();
    }

    @Override
    public ProjectionModel modelOf(Projection<?> projection, @Nullable Class<?> view) {
        return new FieldModels(db.policy()).modelOf(Unwrap.selection(projection), view);
    }
}
