package dev.rowloom.internal.request;

import dev.rowloom.internal.reflect.Accessors;
import dev.rowloom.internal.tree.Presenter;
import dev.rowloom.internal.tree.Serialization;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the maps that a client is shown, with each value as its object and that one's JSON would show it. */
final class Presentation {
    private final Serialization json;

    private Presentation(Serialization json) {
        this.json = json;
    }

    /** Returns the function for a value that is read whole. */
    static Presenter ofValue(Layout layout) {
        return new Presenter(new OfValue(layout));
    }

    /** Returns the function for a map of picked fields, which has their object too if it masks any. */
    static Presenter ofFields(List<Layout.Entry> entries) {
        return new Presenter(new OfFields(entries));
    }

    private record OfValue(Layout layout) implements Function<Serialization, Function<Object, Object>> {
        @Override
        public Function<Object, Object> apply(Serialization json) {
            Presentation presentation = new Presentation(json);
            return value -> Objects.requireNonNull(presentation.shown(value, layout));
        }
    }

    private record OfFields(List<Layout.Entry> entries) implements Function<Serialization, Function<Object, Object>> {
        @Override
        @SuppressWarnings("unchecked") // the reader made the map
        public Function<Object, Object> apply(Serialization json) {
            Presentation presentation = new Presentation(json);
            Map<String, Serialization.Place> places = placesOf(entries);
            boolean plain = entries.stream().allMatch(presentation::isPlain);
            return read -> {
                Map<String, @Nullable Object> values = (Map<String, @Nullable Object>) read;
                return plain && values.size() == entries.size()
                        ? json.writable(values, places, Set.of())
                        : presentation.fields(values, entries, places);
            };
        }
    }

    private static Map<String, Serialization.Place> placesOf(List<Layout.Entry> entries) {
        Map<String, Serialization.Place> places = new HashMap<>();
        for (Layout.Entry entry : entries) {
            if (entry.place() != null) {
                places.put(entry.name(), entry.place());
            }
        }
        return places;
    }

    private boolean isPlain(Layout.Entry entry) {
        Serialization.Property property = entry.place() == null ? null : json.property(entry.place());
        return entry.inner() == null && property != null && !Masks.isSerialized(property, entry.hasFields());
    }

    private Object fields(
            Map<String, @Nullable Object> values, List<Layout.Entry> entries, Map<String, Serialization.Place> places) {
        Object owner = values.get(PickedSelection.WHOLE);
        Result result = new Result();
        values.forEach((name, value) -> {
            Layout.Entry entry = entries.stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElse(null);
            if (entry != null) {
                result.add(entry, owner == null || entry.inner() == null ? value : read(owner, entry), owner);
            } else if (!name.startsWith(PickedSelection.UNSHOWN)) {
                result.values.put(name, value);
            }
        });
        return result.toMap(places);
    }

    private Object object(Object owner, List<Layout.Entry> entries) {
        Result result = new Result();
        entries.forEach(entry -> result.add(entry, read(owner, entry), owner instanceof Map ? null : owner));
        return result.toMap(placesOf(entries));
    }

    private static @Nullable Object read(Object owner, Layout.Entry entry) {
        Object value = owner instanceof Map<?, ?> map
                ? map.get(entry.name())
                : Accessors.read(owner, Objects.requireNonNull(entry.place()).component());
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    private @Nullable Object shown(@Nullable Object value, Layout layout) {
        if (value == null || layout instanceof Layout.Unchanged) {
            return value;
        }
        if (value instanceof Optional<?> optional) {
            return optional.map(present -> shown(present, layout));
        }
        if (value instanceof Collection<?> || value instanceof Object[]) {
            Collection<?> elements = value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value;
            List<@Nullable Object> list = new ArrayList<>();
            elements.forEach(element -> list.add(shown(element, layout)));
            return Collections.<@Nullable Object>unmodifiableList(list);
        }
        return layout instanceof Layout.Some some
                ? object(value, some.entries())
                : withoutHidden(value, (Layout.WithoutHidden) layout);
    }

    private Object withoutHidden(Object value, Layout.WithoutHidden layout) {
        if (value instanceof Map.Entry<?, ?> entry) {
            return withoutHidden(Collections.singletonMap(entry.getKey(), entry.getValue()), layout);
        }
        if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> kept = new LinkedHashMap<>();
            map.forEach((key, each) -> {
                if (layout.kept().containsKey(key.getClass())) {
                    throw Layouts.takenWhole("The key of a map");
                }
                if (!layout.keys().contains(key)) {
                    kept.put(key, shown(each, layout));
                }
            });
            return Collections.unmodifiableMap(kept);
        }
        Class<?> type = value.getClass();
        List<String> components = layout.kept().get(type);
        if (components == null && !Accessors.canHoldObjects(type)) {
            return value;
        }
        String subject = "The " + type.getSimpleName() + " that a function gave";
        if (components == null && !type.isRecord()) {
            throw Layouts.takenWhole(subject);
        }
        List<Layout.Entry> entries = new ArrayList<>();
        for (String component : components == null ? Accessors.componentsOf(type) : components) {
            Serialization.Place place = new Serialization.Place(type, component, null);
            Serialization.Property property = json.property(place);
            if (property != null) {
                entries.add(new Layout.Entry(property.name(), place, false, false, layout));
            }
        }
        if (components == null && entries.isEmpty()) {
            throw Layouts.takenWhole(subject);
        }
        return object(value, entries);
    }

    /** The members of one object's map. */
    private final class Result {
        private final Map<String, @Nullable Object> values = new LinkedHashMap<>();
        private final Set<String> written = new HashSet<>();

        void add(Layout.Entry entry, @Nullable Object value, @Nullable Object owner) {
            Serialization.Place place = entry.place();
            Serialization.Property property = place == null ? null : json.property(place);
            if (place != null && property == null) {
                return;
            }
            if (place != null && property != null && Masks.isSerialized(property, entry.hasFields())) {
                if (entry.inner() instanceof Layout.WithoutHidden hiding && holdsObjects(value, hiding)) {
                    throw Layouts.takenWhole("The field \"" + place.component() + "\"");
                }
                // Its serializer needs the object that the value was, and cannot be told what was picked of it.
                if (entry.hasFields() && !(entry.inner() instanceof Layout.Unchanged)) {
                    return;
                }
                Map<String, @Nullable Object> members = json.written(place, entry.name(), value, owner);
                if (members != null) {
                    values.putAll(members);
                    written.addAll(members.keySet());
                }
                if (members != null || !entry.revealed()) {
                    return;
                }
            }
            values.put(entry.name(), entry.inner() == null ? value : shown(value, entry.inner()));
        }

        private boolean holdsObjects(@Nullable Object value, Layout.WithoutHidden hiding) {
            return !Objects.equals(value, shown(value, hiding));
        }

        Object toMap(Map<String, Serialization.Place> places) {
            return json.writable(Collections.<String, @Nullable Object>unmodifiableMap(values), places, written);
        }
    }
}
