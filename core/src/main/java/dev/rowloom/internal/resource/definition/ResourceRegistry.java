package dev.rowloom.internal.resource.definition;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.resource.Problems;
import dev.rowloom.internal.rule.WriteRules;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Exemption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The resources of one connection, checked against each other. */
public final class ResourceRegistry {

    private final Map<String, Definition> resources = new LinkedHashMap<>();
    private final RequestPolicy policy;
    private final RowRules rowRules;

    public ResourceRegistry(List<Definition> declared, RequestPolicy policy, RowRules rowRules, WriteRules writeRules) {
        Predicate<Column> ruled = column -> writeRules
                .on(column.table(), Exemption.NONE, RowRules.Schemas.UNKNOWN)
                .owns(column);
        Predicate<Column> filled = ruled.or(rowRules::fills);
        List<Definition> definitions = Lists.map(declared, resource -> resource.without(ruled));
        this.rowRules = rowRules;
        this.policy = policy;
        for (Definition resource : definitions) {
            if (resources.put(resource.type(), resource) != null) {
                throw resource.mistake("Two resources have this type. Give one another.");
            }
        }
        for (Definition resource : definitions) {
            WritableFields.checkCreate(resource, filled);
            checkPaging(resource);
            for (ResourceField.Relationship relationship : resource.relationships()) {
                checkTarget(resource, relationship);
                WritableFields.checkLinkTable(resource, relationship, filled);
                WritableFields.checkAcross(resource, relationship, definitions);
            }
        }
    }

    public List<Definition> all() {
        return List.copyOf(resources.values());
    }

    public RequestPolicy policy() {
        return policy;
    }

    public boolean isFiltered(Definition resource) {
        return !rowRules.of(resource.ref()).isEmpty();
    }

    public @Nullable Definition find(String type) {
        return resources.get(type);
    }

    /** Returns a resource, or refuses its type as not found. */
    public Definition get(String type) {
        Definition resource = resources.get(type);
        if (resource == null) {
            throw Problems.notFound("There is no resource type \"" + Invalid.shown(type) + "\".");
        }
        return resource;
    }

    /** Returns a relationship, or refuses its name as not found. */
    public ResourceField.Relationship relationship(Definition resource, String name) {
        ResourceField.Relationship relationship = resource.relationship(name);
        if (relationship == null) {
            throw Problems.notFound(
                    "The type \"" + resource.type() + "\" has no relationship \"" + Invalid.shown(name) + "\".");
        }
        return relationship;
    }

    public Definition target(ResourceField.Relationship relationship) {
        return Objects.requireNonNull(resources.get(relationship.target()));
    }

    public int largestSize(Definition resource) {
        return resource.largestSize() > 0
                ? resource.largestSize()
                : policy.limits().get(Limit.MAX_PAGE_SIZE);
    }

    public int standardSize(Definition resource) {
        return resource.standardSize() > 0
                ? resource.standardSize()
                : Math.min(policy.limits().get(Limit.DEFAULT_PAGE_SIZE), largestSize(resource));
    }

    public int includeLimit(ResourceField.Relationship relationship) {
        return relationship.includeLimit() > 0 ? relationship.includeLimit() : standardSize(target(relationship));
    }

    private void checkPaging(Definition resource) {
        int limit = policy.limits().get(Limit.MAX_PAGE_SIZE);
        if (resource.largestSize() > limit) {
            throw resource.mistake("Its largest page passes the connection's limit of " + limit
                    + ". Lower it, or raise rowloom.limits.max-page-size.");
        }
        for (SortTerm term : resource.defaultSort()) {
            ResourceField key = resource.fields().get(term.path());
            if (key != null && key.access().hidden() && !policy.cursors().areEncrypted()) {
                throw resource.mistake(
                        "Its cursors would show the hidden field \"" + key.name()
                                + "\" to any client. Set the property rowloom.cursor.secret, or call cursorSecret(..) on the builder, to encrypt cursors.");
            }
        }
    }

    private void checkTarget(Definition resource, ResourceField.Relationship relationship) {
        String subject = "The relationship \"" + relationship.name() + "\" ";
        Definition target = resources.get(relationship.target());
        if (target == null) {
            throw resource.mistake(subject + "leads to \"" + relationship.target() + "\", which is not among "
                    + resources.keySet() + ". Declare that resource too.");
        }
        String reached = Unwrap.table(relationship.sample()).qualifiedName();
        if (!target.table().getClass().isInstance(relationship.sample())
                || !reached.equals(target.ref().qualifiedName())) {
            throw resource.mistake(subject + "leads to the table " + reached + " of "
                    + relationship.sample().getClass().getName() + ", and \"" + target.type()
                    + "\" has another. Name the type of that table.");
        }
        if (includeLimit(relationship) > largestSize(target)) {
            throw resource.mistake(subject + "has an include limit above the largest page of its target, which is "
                    + largestSize(target) + ". Lower it.");
        }
    }
}
