package dev.rowloom.spring;

import dev.rowloom.dynamic.FieldNaming;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.StringUtils;

/** Gives fields the names that the application's JSON mapper writes, and hides those that it leaves out. */
final class JacksonNaming implements FieldNaming {

    private final Function<Class<?>, Map<String, String>> properties;
    private final Map<Class<?>, Map<String, String>> known = new ConcurrentHashMap<>();

    /** @param properties for a class, the JSON name of each field or method that is written */
    private JacksonNaming(Function<Class<?>, Map<String, String>> properties) {
        this.properties = properties;
    }

    /** Returns null if the application has no mapper. One that it has is made on first use, since it may query. */
    static @Nullable FieldNaming of(ListableBeanFactory beans, JacksonVersion jackson) {
        return switch (jackson) {
            case NONE -> null;
            case TWO -> new JacksonNaming(type -> Jackson2Properties.of(type, beans));
            case THREE -> new JacksonNaming(type -> Jackson3Properties.of(type, beans));
        };
    }

    @Override
    public @Nullable String nameOf(Class<?> type, String component) {
        Map<String, String> names = known.get(type);
        if (names == null) {
            names = properties.apply(type);
            known.put(type, names);
        }
        String capitalized = StringUtils.capitalize(component);
        return type.isRecord() || names.containsKey(component)
                ? names.get(component)
                : names.getOrDefault("get" + capitalized, names.get("is" + capitalized));
    }
}
