package dev.rowloom.internal.resource;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dynamic.FieldNaming;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.tree.Document;
import dev.rowloom.internal.tree.ValueType;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.net.URI;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives values the form that JSON has for them, which is the one that filters and writes take. */
public final class WrittenValues {

    static final String REMEDY =
            "Use a text, a number, a boolean, a time, a UUID, bytes or an enum, or a record, list or map of those.";

    private static final List<Class<?>> AS_TEXT = List.of(
            CharSequence.class,
            Character.class,
            UUID.class,
            URI.class,
            TemporalAccessor.class,
            TemporalAmount.class,
            ZoneId.class);
    private static final List<Class<?>> OTHERS = List.of(
            Number.class,
            Boolean.class,
            byte[].class,
            Enum.class,
            Record.class,
            Optional.class,
            Map.class,
            Collection.class);

    private WrittenValues() {}

    static boolean canWrite(Class<?> type) {
        return type.isPrimitive()
                || Stream.concat(AS_TEXT.stream(), OTHERS.stream()).anyMatch(known -> known.isAssignableFrom(type));
    }

    public static @Nullable Object of(ResourceField.Attribute attribute, @Nullable Object value, RequestPolicy policy) {
        ValueType type = attribute.type();
        if (value != null && type != null && type.isDocument()) {
            Document document =
                    (Document) Objects.requireNonNull(type.adapter()).write().apply(value);
            return JsonValues.parseStored(policy.documents().text(document));
        }
        return of(value == null || type == null ? value : Operands.written(value, type), policy.naming());
    }

    /** Returns maps, lists, texts, numbers and booleans. */
    static @Nullable Object of(@Nullable Object value, FieldNaming naming) {
        if (value == null || value instanceof String || value instanceof Number || value instanceof Boolean) {
            return value;
        }
        if (value instanceof Optional<?> optional) {
            return of(optional.orElse(null), naming);
        }
        if (value instanceof Collection<?> elements) {
            List<@Nullable Object> list = new ArrayList<>();
            elements.forEach(element -> list.add(of(element, naming)));
            return list;
        }
        if (value instanceof Map<?, ?> entries) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            entries.forEach((key, member) -> object.put(String.valueOf(of(key, naming)), of(member, naming)));
            return object;
        }
        return value instanceof Record ? components(value, naming) : text(value);
    }

    private static String text(Object value) {
        if (value instanceof Enum<?> constant) {
            return constant.name();
        }
        if (value instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        }
        // Their toString leaves out seconds that are zero, which many parsers need.
        if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        if (value instanceof LocalDateTime time) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
        }
        if (value instanceof OffsetDateTime time) {
            return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
        }
        if (AS_TEXT.stream().noneMatch(type -> type.isInstance(value))) {
            throw new QueryDefinitionException(
                    "A field holds a " + value.getClass().getName() + ", which has no form in JSON. " + REMEDY);
        }
        return value.toString();
    }

    private static Map<String, @Nullable Object> components(Object record, FieldNaming naming) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            String name = naming.nameOf(record.getClass(), component.getName());
            if (name != null) {
                object.put(name, of(read(record, component.getAccessor()), naming));
            }
        }
        return object;
    }

    private static @Nullable Object read(Object record, Method accessor) {
        try {
            accessor.trySetAccessible();
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new QueryDefinitionException(
                    "Rowloom cannot call " + accessor + ". Make the record public, or open its package.", e);
        }
    }
}
