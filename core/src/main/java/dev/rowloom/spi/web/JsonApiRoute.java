package dev.rowloom.spi.web;

import dev.rowloom.internal.resource.jsonapi.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One URL of a resource.
 *
 * @param relationship null for a collection or an object
 * @param dataType the type of the primary data
 * @param isList whether the primary data is an array
 */
public record JsonApiRoute(Kind kind, String type, @Nullable String relationship, String dataType, boolean isList) {

    /** The variable that a {@link #pattern} has for the id. */
    public static final String ID = "id";

    /** What the URL stands for. */
    public enum Kind {
        /** All objects of a type. */
        COLLECTION,
        /** One object. */
        OBJECT,
        /** The targets of a relationship. */
        RELATED,
        /** The ids of those targets. */
        LINKAGE
    }

    /** Returns the HTTP methods that JSON:API has for it. A write that the resource does not allow is a 403. */
    public List<String> methods() {
        return switch (kind) {
            case COLLECTION -> List.of("GET", "HEAD", "POST");
            case OBJECT -> List.of("GET", "HEAD", "PATCH", "DELETE");
            case RELATED -> List.of("GET", "HEAD");
            case LINKAGE ->
                isList ? List.of("GET", "HEAD", "PATCH", "POST", "DELETE") : List.of("GET", "HEAD", "PATCH");
        };
    }

    /** Returns its path, such as <code>/albums/{id}/tracks</code>. */
    public String pattern() {
        return Routes.path(this, "{" + ID + "}", name -> name);
    }
}
