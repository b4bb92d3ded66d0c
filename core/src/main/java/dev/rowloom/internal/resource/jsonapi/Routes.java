package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.spi.web.JsonApiRoute;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** The URLs of a resource. */
public final class Routes {

    private Routes() {}

    public static List<JsonApiRoute> of(Definition resource) {
        List<JsonApiRoute> routes = new ArrayList<>();
        routes.add(new JsonApiRoute(JsonApiRoute.Kind.COLLECTION, resource.type(), null, resource.type(), true));
        routes.add(object(resource.type()));
        for (ResourceField.Relationship relationship : resource.relationships()) {
            JsonApiRoute linkage = linkage(resource, relationship);
            routes.add(related(linkage));
            routes.add(linkage);
        }
        return routes;
    }

    static JsonApiRoute object(String type) {
        return new JsonApiRoute(JsonApiRoute.Kind.OBJECT, type, null, type, false);
    }

    static JsonApiRoute linkage(Definition resource, ResourceField.Relationship relationship) {
        return new JsonApiRoute(
                JsonApiRoute.Kind.LINKAGE,
                resource.type(),
                relationship.name(),
                relationship.target(),
                relationship.isToMany());
    }

    static JsonApiRoute related(JsonApiRoute linkage) {
        return new JsonApiRoute(
                JsonApiRoute.Kind.RELATED,
                linkage.type(),
                linkage.relationship(),
                linkage.dataType(),
                linkage.isList());
    }

    static String followed(JsonApiRoute route) {
        return Objects.requireNonNull(route.relationship());
    }

    /** Returns the path of a route, with the names of its type and its relationship encoded. */
    public static String path(JsonApiRoute route, String id, UnaryOperator<String> encoder) {
        String type = "/" + encoder.apply(route.type());
        return switch (route.kind()) {
            case COLLECTION -> type;
            case OBJECT -> type + "/" + id;
            case RELATED -> type + "/" + id + "/" + encoder.apply(followed(route));
            case LINKAGE -> type + "/" + id + "/relationships/" + encoder.apply(followed(route));
        };
    }
}
