package dev.rowloom.internal.resource.read;

import dev.rowloom.internal.dsl.table.ToMany;
import dev.rowloom.internal.resource.EntityTags;
import dev.rowloom.internal.resource.Ids;
import dev.rowloom.internal.resource.Problems;
import dev.rowloom.internal.resource.Statements;
import dev.rowloom.internal.resource.View;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.resource.ResourceRequest;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one object, a page of a resource, or the targets of a relationship. */
public final class Reads {

    private static final String VERSION = "_version";

    private final Statements statements;
    private final ResourceRegistry catalog;

    public Reads(Statements statements) {
        this.statements = statements;
        this.catalog = statements.catalog();
    }

    /** Checks a request for one object, and returns what reads it. A write checks it before it changes anything. */
    public Function<String, ResultDocument> getter(Definition resource, ResourceRequest request) {
        Graph graph = new Graph(statements, resource, new Parameters(request, false, statements.limits()));
        return id -> {
            View view = statements.view(resource);
            Selection version = EntityTags.versionOf(statements, view);
            List<Map<String, @Nullable Object>> rows = graph.read(
                    resource.type() + ".get", view, List.of(id), version == null ? Map.of() : Map.of(VERSION, version));
            // A collation may have matched another spelling.
            if (rows.isEmpty() || !Graph.idOf(resource, rows.get(0)).id().equals(id)) {
                throw Problems.noSuchObject(resource);
            }
            ResultDocument document = graph.document(resource, rows, null);
            return version == null
                    ? document
                    : document.tagged(EntityTags.of(rows.get(0).get(VERSION)));
        };
    }

    public ResultDocument query(Definition resource, ResourceRequest request) {
        View view = statements.view(resource);
        return new Listing(statements, view, new Parameters(request, true, statements.limits()))
                .read(resource.type() + ".query", view.rows(), List.of());
    }

    public ResultDocument related(Definition resource, String id, String relationshipName, ResourceRequest request) {
        ResourceField.Relationship relationship = catalog.relationship(resource, relationshipName);
        Parameters parameters = new Parameters(request, relationship.isToMany(), statements.limits());
        String name = resource.type() + "." + relationship.name();
        View owner = statements.view(resource);
        Definition target = catalog.target(relationship);
        if (!relationship.isToMany()) {
            Graph graph = new Graph(statements, target, parameters);
            Object key = statements
                    .one(owner, id, List.of(owner.linkage(relationship)))
                    .get(0);
            return graph.document(
                    target, key == null ? List.of() : graph.read(name, target, List.of(Ids.text(target, key))), null);
        }
        ToMany.Use targets = owner.toMany(relationship).joinable();
        List<SortItem> order = owner.declared(relationship).orderAt(targets.table());
        Listing listing = new Listing(statements, owner.at(relationship, targets.table()), parameters);
        statements.one(owner, id, List.of());
        return listing.read(name, owner.joining(targets, id), order);
    }
}
