package dev.rowloom.internal.resource;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.RowMappingException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.JsonWriter;
import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.tree.ValueType;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Converts an attribute's value between its column and its callers, for whom JSON is maps, lists and values. */
final class AttributeValues {

    private AttributeValues() {}

    static @Nullable Object read(ResourceField.Attribute attribute, @Nullable Object value) {
        if (value == null || !attribute.isJson()) {
            return value;
        }
        try {
            return JsonValues.parseStored((String) value);
        } catch (InvalidQueryException e) {
            throw new RowMappingException(
                    "The field \"" + attribute.name() + "\" is declared as JSON, but holds something else. "
                            + e.problem(),
                    null);
        }
    }

    /** @throws InvalidQueryException if the value does not suit the attribute */
    static Object convert(ResourceField.Attribute attribute, Object given, RequestPolicy policy) {
        ValueType type = Objects.requireNonNull(attribute.type());
        // The limit on a text is for filters. What is written is bounded by the size of the request.
        Operands operands = new Operands(policy.limits().with(Limit.MAX_TEXT_LENGTH, Integer.MAX_VALUE));
        return operands.convert(
                attribute.isJson() ? JsonWriter.write(WrittenValues.of(given, policy.naming())) : given, type, "");
    }

    /** Tells whether a client sent back the value that it read. */
    static boolean isUnchanged(
            ResourceField.Attribute attribute, @Nullable Object given, @Nullable Object current, RequestPolicy policy) {
        if (given == null || current == null) {
            return given == null && read(attribute, current) == null;
        }
        try {
            Object value = convert(attribute, given, policy);
            return value instanceof BigDecimal decimal
                    ? decimal.compareTo((BigDecimal) current) == 0
                    : Objects.deepEquals(read(attribute, value), read(attribute, current));
        } catch (InvalidQueryException e) {
            return false;
        }
    }
}
