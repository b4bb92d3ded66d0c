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
import dev.rowloom.spi.model.ResourcesModel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Finds what a caller names, and hands it to the reads or the writes. It is not final, so that a framework can proxy its class. */
public class DefaultResources implements Resources {

    private final QueryConnection connection;
    private final List<Definition> definitions;

    /** A wrapper can stand for another connection at each call, as a tenant's, and each has its own limits and row filters. */
    private final Map<DefaultQueryConnection, ResourceRegistry> registries;

    private final StatementClauses bindings;
    private final @Nullable String ifMatch;

    DefaultResources(
            QueryConnection connection,
            List<Definition> definitions,
            Map<DefaultQueryConnection, ResourceRegistry> registries,
            StatementClauses bindings,
            @Nullable String ifMatch) {
        this.ifMatch = ifMatch;
        this.connection = connection;
        this.definitions = definitions;
        this.registries = registries;
        this.bindings = bindings;
    }

    public static Resources of(QueryConnection connection, Collection<? extends Resource<?>> resources) {
        List<Definition> definitions = new ArrayList<>();
        resources.forEach(resource -> definitions.add(
                Unwrap.own(resource, ResourceBuilder.class, "resource").definition()));
        DefaultResources made = new DefaultResources(
                Unwrap.own(connection, QueryConnection.class, "connection"),
                definitions,
                Collections.synchronizedMap(new WeakHashMap<>()),
                StatementClauses.NONE,
                null);
        made.statements(); // checks the declarations
        return made;
    }

    @Override
    public <T> T unwrap(Class<T> view) {
        return Unwrap.view(
                view,
                ResourcesModel.class,
                new DefaultResourcesModel(statements().catalog()));
    }

    @Override
    public <V> Resources bind(Variable<V, ?> variable, @Nullable V value) {
        if (variable.equals(IF_MATCH)) {
            return new DefaultResources(connection, definitions, registries, bindings, (String) value);
        }
        StatementClauses bound = NamedVariable.bind(bindings, variable, value);
        // A viewer's name must not match another's that differs only in case or accents.
        List<StatementClauses.Binding> exact =
                Lists.map(bound.variables(), each -> new StatementClauses.Binding(each.variable(), each.value(), true));
        return new DefaultResources(connection, definitions, registries, bound.withVariables(exact), ifMatch);
    }

    @Override
    public ResourceDocument query(String type, ResourceRequest request) {
        Statements statements = statements();
        return new Reads(statements).query(statements.catalog().get(type), request);
    }

    @Override
    public ResourceDocument get(String type, String id, ResourceRequest request) {
        Statements statements = statements();
        return new Reads(statements)
                .getter(statements.catalog().get(type), request)
                .apply(id);
    }

    @Override
    public ResourceDocument related(String type, String id, String relationship, ResourceRequest request) {
        Statements statements = statements();
        return new Reads(statements).related(statements.catalog().get(type), id, relationship, request);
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
        Statements statements = statements();
        return new Writes(statements.forWrite(), statements.catalog().get(type), ifMatch);
    }

    private Statements statements() {
        DefaultQueryConnection db = DefaultQueryConnection.behind(connection);
        ResourceRegistry registry = registries.computeIfAbsent(
                db,
                key -> new ResourceRegistry(
                        definitions,
                        key.policy(),
                        key.pipeline().rowRules(),
                        key.writer().writeRules()));
        return new Statements(db, registry, bindings);
    }
}
