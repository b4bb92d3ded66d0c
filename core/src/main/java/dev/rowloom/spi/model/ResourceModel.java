package dev.rowloom.spi.model;

import java.util.List;
import java.util.Set;

/**
 * What clients may do with one resource.
 *
 * @param id its uses tell whether a create may or must give it
 * @param fields in the order of declaration, with the hidden ones
 * @param standardSize the size of a page whose request gives none
 * @param largestSize the most objects in a page
 */
public record ResourceModel(
        String type,
        Attribute id,
        List<Field> fields,
        boolean creatable,
        boolean deletable,
        int standardSize,
        int largestSize) {

    /** What clients may do with a field. */
    public enum Use {
        /** It can be returned. */
        READ,
        /** It is returned with no fieldset. */
        READ_BY_DEFAULT,
        /** A filter can test it, or go through it. */
        FILTER,
        /** A sort can go by it, or through it. */
        SORT,
        /** A create may set it. */
        CREATE,
        /** A create must set it. */
        NEEDED_ON_CREATE,
        /** An update may set it. */
        UPDATE
    }

    /** An attribute or a relationship. */
    public sealed interface Field {

        /** Returns what requests call it. */
        String name();

        /** Returns all that clients may do with it. */
        Set<Use> uses();

        /** Tells whether it has this use. */
        default boolean allows(Use use) {
            return uses().contains(use);
        }
    }

    /**
     * A field that has a value.
     *
     * @param computed whether SQL or Java computes it, so that it is no column
     */
    public record Attribute(String name, Set<Use> uses, ValueModel value, boolean nullable, boolean computed)
            implements Field {}

    /**
     * A field that leads to another resource.
     *
     * @param target the type of that resource
     * @param includeLimit the most targets of a to-many that are included for each parent
     */
    public record Relationship(String name, Set<Use> uses, String target, boolean toMany, int includeLimit)
            implements Field {}

    /** Returns the fields that are relationships. */
    public List<Relationship> relationships() {
        return fields.stream()
                .filter(Relationship.class::isInstance)
                .map(Relationship.class::cast)
                .toList();
    }

    /** Returns the fields that have a use. */
    public List<Field> fieldsFor(Use use) {
        return fields.stream().filter(field -> field.allows(use)).toList();
    }
}
