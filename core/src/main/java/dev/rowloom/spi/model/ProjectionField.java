package dev.rowloom.spi.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A field of a projection, as clients see it. Each can be picked.
 *
 * @param name what requests call it
 * @param list whether it is a nested list, whose elements {@code value} or {@code fields} then describe
 * @param value null for an object, and for what Java computes
 * @param fields those of an object, and else empty
 * @param filterable whether a filter can name it
 * @param sortable whether it can be a key of a sort
 */
public record ProjectionField(
        String name,
        boolean list,
        @Nullable ValueModel value,
        List<ProjectionField> fields,
        boolean filterable,
        boolean sortable) {}
