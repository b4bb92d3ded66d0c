package dev.rowloom.internal.dsl.connection;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.request.FieldModels;
import dev.rowloom.projection.Projection;
import dev.rowloom.spi.ConnectionProvider;
import dev.rowloom.spi.model.ConnectionModel;
import dev.rowloom.spi.model.ProjectionField;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Leads past any wrapper to a connection. The connection could not return itself: Spring's proxies put themselves in its place. */
record DefaultConnectionModel(DefaultQueryConnection db) implements ConnectionModel {

    @Override
    public @Nullable ConnectionProvider provider() {
        return db.pipeline().connections();
    }

    @Override
    public List<ProjectionField> fieldsOf(Projection<?> projection) {
        return new FieldModels(db.policy()).fieldsOf(Unwrap.selection(projection));
    }
}
