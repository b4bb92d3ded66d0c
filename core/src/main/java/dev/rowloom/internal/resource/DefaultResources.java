package dev.rowloom.internal.resource;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.dsl.expr.NamedVariable;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceBuilder;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.resource.read.Reads;
import dev.rowloom.internal.resource.write.Input;
import dev.rowloom.internal.resource.write.LinkChange;
import dev.rowloom.internal.resource.write.Writes;
import dev.rowloom.internal.tree.StatementClauses;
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
    private final ResourceRegistry catalog;

    private DefaultResources(Statements statements) {
        this.statements = statements;
        this.catalog = statements.catalog();
    }

    public static Resources of(QueryConnection connection, Collection<? extends Resource<?>> resources) {
        DefaultQueryConnection db = Unwrap.own(connection, DefaultQueryConnection.class, "connection");
        List<Definition> definitions = new ArrayList<>();
        resources.forEach(resource -> definitions.add(
                Unwrap.own(resource, ResourceBuilder.class, "resource").definition()));
        return new DefaultResources(new Statements(
                db, new ResourceRegistry(definitions, db.policy(), db.pipeline().rowRules()), StatementClauses.NONE));
    }

    public static DefaultResources behind(Resources resources) {
        return Unwrap.own(resources, DefaultResources.class, "set of resources");
    }

    public ResourceRegistry catalog() {
        return catalog;
    }

    @Override
    public <V> Resources bind(Variable<V, ?> variable, @Nullable V value) {
        StatementClauses bound = NamedVariable.bind(statements.bindings(), variable, value);
        // A viewer's name must not match another's that differs only in case or accents.
        List<StatementClauses.Binding> exact =
                Lists.map(bound.variables(), each -> new StatementClauses.Binding(each.variable(), each.value(), true));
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
        return writes(type).create(Unwrap.own(input, Input.class, "input"), request);
    }

    @Override
    public ResourceDocument update(String type, String id, ResourceInput input, ResourceRequest request) {
        return writes(type).update(id, Unwrap.own(input, Input.class, "input"), request);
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
        return new Writes(statements.forWrite(), catalog.get(type));
    }
}
