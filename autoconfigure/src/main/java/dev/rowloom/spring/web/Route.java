package dev.rowloom.spring.web;

import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One URL of a resource.
 *
 * @param relationship null for a collection or an object
 */
record Route(Kind kind, Definition resource, ResourceField.@Nullable Relationship relationship) {

    static final String ID = "id";

    /** What the URL stands for. */
    enum Kind {
        COLLECTION,
        OBJECT,
        RELATED,
        LINKAGE
    }

    static List<Route> of(Definition resource) {
        List<Route> routes = new ArrayList<>(
                List.of(new Route(Kind.COLLECTION, resource, null), new Route(Kind.OBJECT, resource, null)));
        for (ResourceField.Relationship relationship : resource.relationships()) {
            routes.add(new Route(Kind.RELATED, resource, relationship));
            routes.add(new Route(Kind.LINKAGE, resource, relationship));
        }
        return routes;
    }

    ResourceField.Relationship followed() {
        return Objects.requireNonNull(relationship);
    }

    /** Returns the type of the primary data. */
    String dataType() {
        return relationship == null ? resource.type() : relationship.target();
    }

    boolean isList() {
        return relationship == null ? kind == Kind.COLLECTION : relationship.isToMany();
    }

    /** Returns the methods that JSON:API has for it. A write that the resource does not allow is a 403. */
    List<String> methods() {
        return switch (kind) {
            case COLLECTION -> List.of("GET", "HEAD", "POST");
            case OBJECT -> List.of("GET", "HEAD", "PATCH", "DELETE");
            case RELATED -> List.of("GET", "HEAD");
            case LINKAGE ->
                isList() ? List.of("GET", "HEAD", "PATCH", "POST", "DELETE") : List.of("GET", "HEAD", "PATCH");
        };
    }

    String pattern() {
        return path("{" + ID + "}", name -> name);
    }

    /** @param encoder for the names of the type and the relationship */
    String path(String id, UnaryOperator<String> encoder) {
        String type = "/" + encoder.apply(resource.type());
        return switch (kind) {
            case COLLECTION -> type;
            case OBJECT -> type + "/" + id;
            case RELATED -> type + "/" + id + "/" + encoder.apply(followed().name());
            case LINKAGE ->
                type + "/" + id + "/relationships/" + encoder.apply(followed().name());
        };
    }
}
