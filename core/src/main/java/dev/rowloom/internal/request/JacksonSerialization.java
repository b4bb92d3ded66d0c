package dev.rowloom.internal.request;

import dev.rowloom.internal.reflect.Accessors;
import dev.rowloom.internal.reflect.JacksonAnnotations;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.spi.json.JacksonMapper;
import java.lang.reflect.Member;
import java.math.BigDecimal;
import java.time.temporal.TemporalAccessor;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns from the application's mapper what it writes of each class, so mix-ins and modules count too. */
public final class JacksonSerialization implements Serialization {
    /** Values that an application's serializer for a whole type must leave as they are, to count as a format. */
    private static final Map<Class<?>, Object> SAMPLES = Map.of(
            String.class,
            "Ann ann@example.com 4111111111111111",
            Integer.class,
            123_456_789,
            Long.class,
            4_111_111_111_111_111L,
            BigDecimal.class,
            new BigDecimal("1234567.89"),
            Double.class,
            1234.25,
            Boolean.class,
            true,
            UUID.class,
            new UUID(1, 2));

    private record Known(JacksonMapper.Property property, Style style) {}

    private final JacksonMapper mapper;
    private final Map<Place, Optional<Known>> properties;
    private final Map<Class<?>, Boolean> disguised;
    private final @Nullable Class<?> view;

    public JacksonSerialization(JacksonMapper mapper) {
        this(mapper, new ConcurrentHashMap<>(), new ConcurrentHashMap<>(), null);
    }

    private JacksonSerialization(
            JacksonMapper mapper,
            Map<Place, Optional<Known>> properties,
            Map<Class<?>, Boolean> disguised,
            @Nullable Class<?> view) {
        this.mapper = mapper;
        this.properties = properties;
        this.disguised = disguised;
        this.view = view;
    }

    @Override
    public Serialization inView(@Nullable Class<?> given) {
        return new JacksonSerialization(mapper, properties, disguised, given == null ? mapper.currentView() : given);
    }

    @Override
    public @Nullable Property property(Place place) {
        if (place.isInMap()) {
            JacksonMapper.Property holder = propertyAt(place.holder());
            return holder != null && holder.leavesOut(place.component())
                    ? null
                    : new Property(place.component(), Style.PLAIN);
        }
        Known known = known(place);
        if (known == null || !known.property.isInView(view)) {
            return null;
        }
        return switch (known.property.filtering()) {
            case KEEPS -> new Property(known.property.name(), known.style);
            case UNKNOWN -> new Property(known.property.name(), Style.MASKED);
            case DROPS -> null;
        };
    }

    @Override
    public boolean disguises(Class<?> type) {
        Boolean known = disguised.get(type);
        if (known == null) {
            known = inspect(type);
            disguised.put(type, known);
        }
        return known;
    }

    @Override
    public Map<String, @Nullable Object> written(
            Place place, String name, @Nullable Object value, @Nullable Object owner) {
        JacksonMapper.Property property = Objects.requireNonNull(propertyAt(place));
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        ((Map<?, ?>) Objects.requireNonNull(JsonValues.parseStored(property.write(value, owner, view))))
                .forEach((key, member) -> members.put(key.equals(property.name()) ? name : (String) key, member));
        return members;
    }

    @Override
    public @Nullable Object written(Object value) {
        return JsonValues.parseStored(mapper.write(value, view));
    }

    @Override
    public Map<String, @Nullable Object> writable(
            Map<String, @Nullable Object> values, Map<String, Place> places, Set<String> written) {
        return mapper.picked(new PickedContent(values, places, written, this::propertyAt));
    }

    private JacksonMapper.@Nullable Property propertyAt(@Nullable Place place) {
        Known known = place == null || place.isInMap() ? null : known(place);
        return known == null ? null : known.property;
    }

    /** The mapper is not asked inside the map's lock, since making it may run a query. */
    private @Nullable Known known(Place place) {
        Optional<Known> known = properties.get(place);
        if (known == null) {
            String stem = Character.toUpperCase(place.component().charAt(0))
                    + place.component().substring(1);
            List<String> names = List.of(place.component(), "get" + stem, "is" + stem);
            known = mapper.propertiesOf(place.type(), propertyAt(place.holder())).stream()
                    .filter(property -> names.contains(property.member().getName()))
                    .min(Comparator.comparing(
                            property -> names.indexOf(property.member().getName())))
                    .map(property -> new Known(property, styleOf(place, property)));
            properties.put(place, known);
        }
        return known.orElse(null);
    }

    private static Style styleOf(Place place, JacksonMapper.Property property) {
        // The accessor that Rowloom reads by has been looked into, but Jackson may use another.
        Member accessor = Accessors.of(place.type(), place.component());
        boolean computed = (accessor == null
                        || !accessor.getName().equals(property.member().getName()))
                && !Accessors.givesField(place.type(), property.member());
        if (computed || masks(property)) {
            return Style.MASKED;
        }
        if (property.narrows()) {
            return Style.NARROWED;
        }
        return property.isFormatted() ? Style.FORMATTED : Style.PLAIN;
    }

    private static boolean masks(JacksonMapper.Property property) {
        return property.isTransformed()
                || property.serializers().stream()
                        .anyMatch(own -> !JacksonAnnotations.isFormat(own.serializer(), own.type())
                                && !(own.likeMappers() && isTime(own.type())));
    }

    private boolean inspect(Class<?> type) {
        if (!JacksonAnnotations.isFormat(mapper.serializerOf(type), type)) {
            Object sample = SAMPLES.get(type);
            return sample == null
                    ? !isTime(type)
                    : !String.valueOf(written(sample)).equals(sample.toString());
        }
        if (type.getClassLoader() == null) {
            return false;
        }
        if (type.isEnum()) {
            Object[] constants = type.getEnumConstants();
            return Stream.of(constants)
                            .map(constant -> mapper.write(constant, null))
                            .distinct()
                            .count()
                    < constants.length;
        }
        Member value = mapper.jsonValueOf(type);
        if (value != null) {
            return !Accessors.givesField(type, value);
        }
        return Accessors.componentsOf(type).stream().anyMatch(component -> {
            Known known = known(new Place(type, component, null));
            return known == null
                    || known.style == Style.MASKED
                    || known.style == Style.NARROWED
                    || known.property.filtering() != JacksonMapper.Filtering.KEEPS
                    || !Accessors.givesField(type, known.property.member());
        });
    }

    private static boolean isTime(Class<?> type) {
        return TemporalAccessor.class.isAssignableFrom(type);
    }
}
