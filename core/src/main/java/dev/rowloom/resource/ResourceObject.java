package dev.rowloom.resource;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of a resource, with the fields that were asked for.
 *
 * <p>Only Rowloom implements it.
 */
public interface ResourceObject {

    /** Returns its type and id. */
    ResourceId id();

    /**
     * Returns its attributes, query fields and computed fields in the order of declaration, with their Java types and
     * nulls kept. JSON is given as maps, lists and values.
     */
    Map<String, @Nullable Object> attributes();

    /** Returns its to-one relationships, and the to-many ones that were included. */
    Map<String, Linkage> relationships();
}
