package dev.rowloom.internal.reflect;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Serialization;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules with no mapper behind them: Java's names, and what Jackson's annotations say of each component. */
public enum JacksonAnnotations implements Serialization {
    INSTANCE;

    /** Jackson 2 and 3 have annotations of the same names. */
    private static final Pattern JACKSON = Pattern.compile("(?:com\\.fasterxml|tools)\\.jackson\\..*");

    private static final List<String> WRITERS =
            List.of("using", "contentUsing", "keyUsing", "converter", "contentConverter", "as", "contentAs");

    private static final ClassValue<Map<Place, Optional<Property>>> PROPERTIES = new ClassValue<>() {
        @Override
        protected Map<Place, Optional<Property>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private static final ClassValue<Map<String, Boolean>> READ_ONLY = new ClassValue<>() {
        @Override
        protected Map<String, Boolean> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private static final ClassValue<Boolean> DISGUISED = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return inspect(type);
        }
    };

    @Override
    public @Nullable Property property(Place place) {
        if (place.isInMap()) { // a key can be any text, so none is remembered
            return isLeftOutBy(annotationsOf(place.holder()), place.component())
                    ? null
                    : new Property(place.component(), Style.PLAIN);
        }
        return PROPERTIES
                .get(place.type())
                .computeIfAbsent(place, JacksonAnnotations::inspect)
                .orElse(null);
    }

    @Override
    public boolean disguises(Class<?> type) {
        return DISGUISED.get(type);
    }

    /** Tells whether a serializer is one of Jackson's own that writes all of a value of some type. */
    public static boolean isFormat(Class<?> serializer, Class<?> type) {
        return isJacksons(serializer)
                && !serializer.getSimpleName().matches("NullSerializer|Std(Delegating|Converting)Serializer")
                && (type.getClassLoader() == null || !serializer.getSimpleName().equals("ToStringSerializer"));
    }

    /** Tells whether Jackson writes a component, and passes over it when it reads one. */
    public static boolean isReadOnly(Place place) {
        return !place.isInMap()
                && READ_ONLY.get(place.type()).computeIfAbsent(place.component(), component -> {
                    Annotation ignoring =
                            annotationsOf(Accessors.hierarchy(place.type())).get("JsonIgnoreProperties");
                    return String.valueOf(attribute(annotationsOf(place).get("JsonProperty"), "access"))
                                    .equals("READ_ONLY")
                            || (attribute(ignoring, "value") instanceof String[] names
                                    && List.of(names).contains(component)
                                    && !Boolean.TRUE.equals(attribute(ignoring, "allowSetters")));
                });
    }

    public static boolean isJacksons(Class<?> type) {
        return JACKSON.matcher(type.getName()).matches();
    }

    private static Optional<Property> inspect(Place place) {
        Map<String, Annotation> own = annotationsOf(place);
        Map<String, Annotation> ofClass = annotationsOf(Accessors.hierarchy(place.type()));
        Class<?> type = Accessors.typeOf(place.type(), place.component());
        String name = attribute(own.get("JsonProperty"), "value") instanceof String given && !given.isEmpty()
                ? given
                : place.component();
        if (isOn(own.get("JsonIgnore"))
                || own.containsKey("JsonBackReference")
                || String.valueOf(attribute(own.get("JsonProperty"), "access")).equals("WRITE_ONLY")
                || isOn(annotationsOf(Accessors.hierarchy(type)).get("JsonIgnoreType"))
                || isLeftOutBy(ofClass, name)
                || isLeftOutBy(annotationsOf(place.holder()), name)
                || hasOwnWriter(ofClass, place.type())
                || jsonValueOf(place.type()) != null) {
            return Optional.empty();
        }
        Style style = Style.PLAIN;
        if (hasOwnWriter(own, type)
                || own.containsKey("JsonFilter")
                || own.containsKey("JsonIdentityReference")
                || ofClass.containsKey("JsonFilter")) {
            style = Style.MASKED;
        } else if (own.containsKey("JsonIgnoreProperties") || own.containsKey("JsonIncludeProperties")) {
            style = Style.NARROWED;
        }
        return Optional.of(new Property(place.component(), style));
    }

    private static boolean inspect(Class<?> type) {
        if (type.getClassLoader() == null) {
            return false;
        }
        if (hasOwnWriter(annotationsOf(Accessors.hierarchy(type)), type)) {
            return true;
        }
        Member value = jsonValueOf(type);
        if (type.isEnum() || value != null) {
            return !type.isEnum() && value != null && !Accessors.givesField(type, value);
        }
        return type.isRecord()
                && Accessors.componentsOf(type).stream().anyMatch(component -> {
                    Property property = INSTANCE.property(new Place(type, component, null));
                    return property == null
                            || property.style() != Style.PLAIN
                            || !Accessors.givesField(type, component);
                });
    }

    private static boolean isLeftOutBy(Map<String, Annotation> annotations, String name) {
        Annotation ignored = annotations.get("JsonIgnoreProperties");
        return (attribute(ignored, "value") instanceof String[] names
                        && List.of(names).contains(name)
                        && !Boolean.TRUE.equals(attribute(ignored, "allowGetters")))
                || (attribute(annotations.get("JsonIncludeProperties"), "value") instanceof String[] only
                        && !List.of(only).contains(name));
    }

    private static boolean hasOwnWriter(Map<String, Annotation> annotations, Class<?> type) {
        Annotation serialize = annotations.get("JsonSerialize");
        // Those that are not given are Void, or one of Jackson's None.
        return WRITERS.stream()
                .anyMatch(name -> attribute(serialize, name) instanceof Class<?> writer
                        && writer != Void.class
                        && !isFormat(writer, writer.getSimpleName().equals("None") ? Object.class : type));
    }

    private static @Nullable Member jsonValueOf(Class<?> type) {
        return Accessors.hierarchy(type).stream()
                .flatMap(owner ->
                        Stream.concat(Stream.of(owner.getDeclaredMethods()), Stream.of(owner.getDeclaredFields())))
                .filter(member -> isOn(annotationsOf(List.of(member)).get("JsonValue")))
                .findFirst()
                .orElse(null);
    }

    private static Map<String, Annotation> annotationsOf(@Nullable Place place) {
        return place == null ? Map.of() : annotationsOf(Accessors.declarationsOf(place.type(), place.component()));
    }

    /** Returns Jackson's annotations by their simple names, with those that an annotation of the user's bundles. */
    private static Map<String, Annotation> annotationsOf(List<? extends AnnotatedElement> elements) {
        Map<String, Annotation> found = new HashMap<>();
        for (AnnotatedElement element : elements) {
            for (Annotation annotation : element.getDeclaredAnnotations()) {
                Class<?> type = annotation.annotationType();
                if (isJacksons(type)) {
                    found.putIfAbsent(type.getSimpleName(), annotation);
                } else if (Stream.of(type.getAnnotations())
                        .anyMatch(meta -> meta.annotationType().getSimpleName().equals("JacksonAnnotationsInside"))) {
                    annotationsOf(List.of(type)).forEach(found::putIfAbsent);
                }
            }
        }
        return found;
    }

    private static boolean isOn(@Nullable Annotation annotation) {
        return annotation != null && !Boolean.FALSE.equals(attribute(annotation, "value"));
    }

    private static @Nullable Object attribute(@Nullable Annotation annotation, String name) {
        try {
            return annotation == null
                    ? null
                    : annotation.annotationType().getMethod(name).invoke(annotation);
        } catch (ReflectiveOperationException e) {
            throw new QueryDefinitionException("Rowloom cannot read " + name + " of " + annotation + ".", e);
        }
    }
}
