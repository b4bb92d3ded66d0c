package dev.rowloom.internal.tree;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Document;
import dev.rowloom.internal.type.ValueType;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns Java values into nodes. Whatever is mutable is copied, so that a statement stays as it was built. */
public final class Values {

    private Values() {}

    /** Returns a value, which may be null if the type is optional. */
    public static Value of(@Nullable Object given, ValueType type) {
        if (given == null && !type.optional()) {
            throw new QueryDefinitionException(
                    "A null was given for a required " + type.kind() + ". Use the type's optional() to allow it.");
        }
        return new Value(given, given == null ? null : stored(given, type), type);
    }

    public static ValueList list(Collection<?> values, ValueType type) {
        List<Object> given = new ArrayList<>(values);
        if (given.stream().anyMatch(Objects::isNull)) {
            throw new QueryDefinitionException(
                    "The values of in(..) include null, which SQL never matches. Remove it, and add or(isNull()).");
        }
        return new ValueList(given, Lists.map(given, value -> stored(value, type)), type);
    }

    public static Value count(long rows, String clause) {
        if (rows < 0) {
            throw new QueryDefinitionException("The " + clause + " is " + rows + ", but must be 0 or more.");
        }
        return of(rows, ValueType.BIGINT);
    }

    public static boolean isAbsent(@Nullable Object value) {
        return value == null || (value instanceof Collection<?> collection && collection.isEmpty());
    }

    static Object stored(Object given, ValueType type) {
        Adapter adapter = type.adapter();
        Object value = adapter == null ? given : adapter.write().apply(given);
        if (value instanceof Document) {
            return value;
        }
        if (!type.kind().javaType().isInstance(value)) {
            throw new QueryDefinitionException(
                    "A " + type.kind() + " needs a " + type.kind().javaType().getSimpleName() + ", but "
                            + (adapter == null ? "was given " : "its adapter gave ")
                            + (value == null ? "null" : value.getClass().getName()) + ".");
        }
        // Engines keep microseconds, and would each round the rest their own way.
        return switch (type.kind()) {
            case LOCAL_TIME -> ((LocalTime) value).truncatedTo(ChronoUnit.MICROS);
            case LOCAL_DATE_TIME -> ((LocalDateTime) value).truncatedTo(ChronoUnit.MICROS);
            case INSTANT -> ((Instant) value).truncatedTo(ChronoUnit.MICROS);
            case STRING, JSON -> wellFormed((String) value);
            case BYTES -> ((byte[]) value).clone();
            case ARRAY ->
                elements((List<?>) value, Objects.requireNonNull(type.element()).stored());
            default -> value;
        };
    }

    private static List<@Nullable Object> elements(List<?> given, ValueType type) {
        List<@Nullable Object> elements = new ArrayList<>(given.size());
        for (Object element : given) {
            if (element == null && !type.optional()) {
                throw new QueryDefinitionException(
                        "An array was given a null element. To allow it, declare arrayOf(type.optional()).");
            }
            elements.add(element == null ? null : stored(element, type));
        }
        return elements;
    }

    /** Drivers would store a question mark for half a surrogate pair. */
    static String wellFormed(String text) {
        int at = 0;
        while (at < text.length()) {
            int codePoint = text.codePointAt(at);
            if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
                throw new QueryDefinitionException("A text has half of a surrogate pair at index " + at
                        + ", which no database can store. If it was shortened, cut it between code points.");
            }
            at += Character.charCount(codePoint);
        }
        return text;
    }
}
