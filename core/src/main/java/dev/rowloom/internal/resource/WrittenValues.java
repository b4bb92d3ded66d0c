package dev.rowloom.internal.resource;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.reflect.Accessors;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.request.PickedContent;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.type.Document;
import dev.rowloom.internal.type.ValueType;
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
import java.util.Collections;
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

    public static final String REMEDY =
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

    private final Serialization json;
    private final boolean masking;

    private WrittenValues(Serialization json, boolean masking) {
        this.json = json;
        this.masking = masking;
    }

    public static boolean canWrite(Class<?> type) {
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
        return new WrittenValues(policy.json(), true)
                .of(value == null || type == null ? value : Operands.written(value, type), null);
    }

    /** Returns what a JSON column is to hold, where a mask must not take the place of a value. */
    static @Nullable Object toStore(Object value, Serialization json) {
        return new WrittenValues(json, false).of(value, null);
    }

    /** Returns maps, lists, texts, numbers and booleans. */
    private @Nullable Object of(@Nullable Object value, Serialization.@Nullable Place holder) {
        if (value instanceof Optional<?> optional) {
            return of(optional.orElse(null), holder);
        }
        if (value instanceof Collection<?> elements) {
            List<@Nullable Object> list = new ArrayList<>();
            elements.forEach(element -> list.add(of(element, holder)));
            return list;
        }
        if (value instanceof Map<?, ?> entries) {
            return entries(entries, holder);
        }
        if (value instanceof Record) {
            return components(value, holder);
        }
        if (value != null && masking && holder != null && !holder.isInMap() && json.disguises(value.getClass())) {
            return json.written(value);
        }
        return value == null || value instanceof String || value instanceof Number || value instanceof Boolean
                ? value
                : text(value);
    }

    private Map<String, @Nullable Object> entries(Map<?, ?> entries, Serialization.@Nullable Place holder) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        PickedContent picked = PickedContent.of(entries);
        entries.forEach((key, value) -> {
            String name = String.valueOf(of(key, null));
            Serialization.Place own = picked == null ? null : picked.places().get(name);
            if (picked != null && picked.isWritten(name)) {
                addWritten(object, Collections.singletonMap(name, value), name, own);
            } else if (json.property(Serialization.Place.within(holder, Map.class, name)) != null) {
                add(object, name, own == null ? Serialization.Place.within(holder, Map.class, name) : own, value, null);
            }
        });
        return object;
    }

    private @Nullable Object components(Object record, Serialization.@Nullable Place holder) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        boolean hasProperties = false;
        for (String component : Accessors.componentsOf(record.getClass())) {
            Serialization.Place place = Serialization.Place.within(holder, record.getClass(), component);
            Serialization.Property property = json.property(place);
            if (property != null) {
                add(object, property.name(), place, Accessors.read(record, component), record);
            }
            hasProperties |= json.property(new Serialization.Place(record.getClass(), component, null)) != null;
        }
        // A mapper that shows no component writes the record in some way of its own.
        return hasProperties || !masking ? object : json.written(record);
    }

    /** The mapper writes what a class says of its own properties. Its general settings must not change a document. */
    private void add(
            Map<String, @Nullable Object> object,
            String name,
            Serialization.Place place,
            @Nullable Object value,
            @Nullable Object owner) {
        Serialization.Property property = masking ? json.property(place) : null;
        if (property == null
                || property.style() == Serialization.Style.PLAIN
                || property.style() == Serialization.Style.NARROWED) {
            object.put(name, of(value, place));
        } else {
            addWritten(
                    object, Objects.requireNonNullElse(json.written(place, name, value, owner), Map.of()), name, place);
        }
    }

    /** The mapper has the last word, as in any other response, since a class may need a filter that it lacks. */
    private void addWritten(
            Map<String, @Nullable Object> object,
            Map<String, @Nullable Object> members,
            String name,
            Serialization.@Nullable Place place) {
        Object written =
                json.written(json.writable(members, place == null ? Map.of() : Map.of(name, place), members.keySet()));
        ((Map<?, ?>) Objects.requireNonNull(written)).forEach((key, member) -> object.put((String) key, member));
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
}
