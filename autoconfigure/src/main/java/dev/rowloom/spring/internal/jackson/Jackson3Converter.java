package dev.rowloom.spring.internal.jackson;

import dev.rowloom.execution.JsonConverter;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.json.JsonMapper;

/** Reads and writes JSON columns with the application's mapper of Jackson 3. */
final class Jackson3Converter implements JsonConverter {

    private final SingletonSupplier<JsonMapper> mapper;

    Jackson3Converter(BeanFactory beans) {
        this.mapper = SingletonSupplier.of(() -> beans.getBean(JsonMapper.class));
    }

    @Override
    public String toJson(Object value, Type type) {
        JsonMapper json = mapper.obtain();
        // A writer for the declared class would leave out what a subclass adds.
        return type instanceof Class<?>
                ? json.writeValueAsString(value)
                : json.writerFor(json.constructType(type)).writeValueAsString(value);
    }

    @Override
    public @Nullable Object fromJson(String text, Type type) {
        JsonMapper json = mapper.obtain();
        return json.readValue(text, json.constructType(type));
    }
}
