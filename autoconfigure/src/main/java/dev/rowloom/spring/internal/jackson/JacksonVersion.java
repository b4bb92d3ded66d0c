package dev.rowloom.spring.internal.jackson;

import dev.rowloom.execution.JsonConverter;
import dev.rowloom.spi.json.JacksonMapper;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Which of the two Jacksons writes the application's JSON. No class of either is loaded to find out. */
public enum JacksonVersion {
    NONE,
    TWO,
    THREE;

    public static JacksonVersion of(ListableBeanFactory beans, Environment environment) {
        boolean has2 = hasBean(beans, "com.fasterxml.jackson.databind.ObjectMapper");
        boolean prefers2 = "jackson2".equals(environment.getProperty("spring.http.converters.preferred-json-mapper"));
        if (hasBean(beans, "tools.jackson.databind.json.JsonMapper") && !(has2 && prefers2)) {
            return THREE;
        }
        return has2 ? TWO : NONE;
    }

    /** Returns null if the application has no mapper. One that it has is made on first use, since it may query. */
    public @Nullable JsonConverter converter(ListableBeanFactory beans) {
        return switch (this) {
            case NONE -> null;
            case TWO -> new Jackson2Converter(beans);
            case THREE -> new Jackson3Converter(beans);
        };
    }

    /** Returns null if the application has no mapper. One that it has is made on first use, since it may query. */
    public @Nullable JacksonMapper mapper(ListableBeanFactory beans) {
        return switch (this) {
            case NONE -> null;
            case TWO -> new Jackson2Mapper(beans);
            case THREE -> new Jackson3Mapper(beans);
        };
    }

    private static boolean hasBean(ListableBeanFactory beans, String type) {
        ClassLoader loader = JacksonVersion.class.getClassLoader();
        return ClassUtils.isPresent(type, loader)
                && beans.getBeanNamesForType(ClassUtils.resolveClassName(type, loader), true, false).length > 0;
    }
}
