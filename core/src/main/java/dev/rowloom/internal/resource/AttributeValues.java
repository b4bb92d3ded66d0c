package dev.rowloom.internal.resource;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.RowMappingException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.JsonWriter;
import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.tree.Documents;
import dev.rowloom.internal.type.Document;
import dev.rowloom.internal.type.ValueType;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts an attribute's value between its column and its callers, for whom JSON is maps, lists and values. */
public final class AttributeValues {

    private AttributeValues() {}

    public static @Nullable Object read(ResourceField.Attribute attribute, @Nullable Object value) {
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

    /**
     * Returns a client's value as the attribute's type.
     *
     * @throws InvalidQueryException if the value does not suit the attribute */
    public static Object convert(ResourceField.Attribute attribute, Object given, RequestPolicy policy) {
        ValueType type = Objects.requireNonNull(attribute.type());
        if (type.isDocument()) {
            return document(given, type, policy.documents());
        }
        // The limit on a text is for filters. What is written is bounded by the size of the request.
        Operands operands = new Operands(policy.limits().with(Limit.MAX_TEXT_LENGTH, Integer.MAX_VALUE));
        return operands.convert(
                attribute.isJson() ? JsonWriter.write(WrittenValues.toStore(given, policy.json())) : given, type, "");
    }

    /** A client's maps and lists go through the converter, so that only what the type can hold is stored. */
    private static Object document(Object given, ValueType type, Documents documents) {
        if (type.javaType().isInstance(given) && !(given instanceof Collection<?>) && !(given instanceof Map<?, ?>)) {
            return given;
        }
        Document.Reader reader =
                (Document.Reader) Objects.requireNonNull(type.adapter()).read();
        Function<Object, @Nullable Object> reading = documents.reading(reader);
        try {
            return Objects.requireNonNull(reading.apply(documents.text(new Document(given, Object.class))));
        } catch (RuntimeException e) {
            throw new InvalidQueryException("", "It is not a value that this field can have.", List.of(), e);
        }
    }

    /** Tells whether a client sent back the value that it read. */
    public static boolean isUnchanged(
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
