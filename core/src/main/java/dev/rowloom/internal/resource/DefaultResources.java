package dev.rowloom.internal.resource;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.build.DefaultQueryConnection;
import dev.rowloom.internal.build.NamedVariable;
import dev.rowloom.internal.build.Parts;
import dev.rowloom.internal.tree.Extras;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds what a caller names, and hands it to the reads or the writes. */
public final class DefaultResources implements Resources {

    private final Statements statements;
    private final Catalog catalog;

    private DefaultResources(Statements statements) {
        this.statements = statements;
        this.catalog = statements.catalog();
    }

    public static Resources of(QueryConnection connection, Collection<? extends Resource<?>> resources) {
        DefaultQueryConnection db = Parts.own(connection, DefaultQueryConnection.class, "connection");
        List<Definition> definitions = new ArrayList<>();
        resources.forEach(resource -> definitions.add(
                Parts.own(resource, ResourceBuilder.class, "resource").definition()));
        return new DefaultResources(new Statements(
                db, new Catalog(definitions, db.policy(), db.pipeline().rowRules()), Extras.NONE));
    }

    public static DefaultResources behind(Resources resources) {
        return Parts.own(resources, DefaultResources.class, "set of resources");
    }

    public Catalog catalog() {
        return catalog;
    }

    @Override
    public <V> Resources bind(Variable<V, ?> variable, @Nullable V value) {
        Extras bound = NamedVariable.bind(statements.bindings(), variable, value);
        // A viewer's name must not match another's that differs only in case or accents.
        List<Extras.Binding> exact =
                Lists.map(bound.variables(), each -> new Extras.Binding(each.variable(), each.value(), true));
        return new DefaultResources(new Statements(statements.db(), catalog, bound.withVariables(exact)));
    }

    @Override
    public ResourceDocument query(String type, ResourceRequest request) {
        return new Reads(statements).query(catalog.get(type), request);
    }

    @Override
    public ResourceDocument get(String type, String id, ResourceRequest request) {
        return new Reads(statements).getter(catalog.get(type), request).apply(id);
    }

    @Override
    public ResourceDocument related(String type, String id, String relationship, ResourceRequest request) {
        return new Reads(statements).related(catalog.get(type), id, relationship, request, false);
    }

    /** Reads as {@link #related} does, but only the ids. */
    public ResourceDocument linkage(String type, String id, String relationship, ResourceRequest request) {
        return new Reads(statements).related(catalog.get(type), id, relationship, request, true);
    }

    @Override
    public ResourceDocument create(String type, ResourceInput input, ResourceRequest request) {
        return writes(type).create(Parts.own(input, Input.class, "input"), request);
    }

    @Override
    public ResourceDocument update(String type, String id, ResourceInput input, ResourceRequest request) {
        return writes(type).update(id, Parts.own(input, Input.class, "input"), request);
    }

    @Override
    public void delete(String type, String id) {
        writes(type).delete(id);
    }

    @Override
    public void link(String type, String id, String relationship, List<ResourceId> targets) {
        writes(type).change(id, relationship, targets, LinkChange.Mode.ADD);
    }

    @Override
    public void unlink(String type, String id, String relationship, List<ResourceId> targets) {
        writes(type).change(id, relationship, targets, LinkChange.Mode.REMOVE);
    }

    private Writes writes(String type) {
        return new Writes(statements, catalog.get(type));
    }
}
