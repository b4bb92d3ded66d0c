package dev.rowloom.spi.model;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A field of a projection, as clients see it. Each can be picked.
 *
 * @param name what requests call it
 * @param lists 0, or how deep in nested lists the elements are that the other components then describe
 * @param value how a filter writes it. It is null for an object, and for what Java computes
 * @param fields those of an object, and else empty
 * @param rules the keys that an object adds to the filter language
 * @param shown how a response has it
 */
public record ProjectionField(
        String name,
        int lists,
        @Nullable ValueModel value,
        List<ProjectionField> fields,
        List<ValueModel.Operator> rules,
        Set<Use> uses,
        Shown shown) {

    /** What a request can do with a field, beside picking it. */
    public enum Use {
        /** A filter can test it, or go through it. */
        FILTER,
        /** It can be a key of a sort. */
        SORT,
        /** Its values can be counted. */
        FACET
    }

    /**
     * A field in a response.
     *
     * @param writtenAs the class whose JSON it has, {@code Map} for an object of its fields, or {@code Object} if that is not known
     * @param constants the texts that an enum is written as, and else empty
     * @param nullable false if it is known never to be null
     * @param always whether the whole object is known always to have it
     */
    public record Shown(Class<?> writtenAs, List<String> constants, boolean nullable, boolean always) {}

    /** Tells whether it has this use. */
    public boolean allows(Use use) {
        return uses.contains(use);
    }
}
