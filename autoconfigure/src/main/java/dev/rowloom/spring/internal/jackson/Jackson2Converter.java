package dev.rowloom.spring.internal.jackson;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowloom.execution.JsonConverter;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** Reads and writes JSON columns with the application's mapper of Jackson 2. */
final class Jackson2Converter implements JsonConverter {

    private final SingletonSupplier<ObjectMapper> mapper;

    Jackson2Converter(BeanFactory beans) {
        this.mapper = SingletonSupplier.of(() -> beans.getBean(ObjectMapper.class));
    }

    @Override
    public String toJson(Object value, Type type) throws IOException {
        ObjectMapper json = mapper.obtain();
        // A writer for the declared class would leave out what a subclass adds.
        return type instanceof Class<?>
                ? json.writeValueAsString(value)
                : json.writerFor(json.constructType(type)).writeValueAsString(value);
    }

    @Override
    public @Nullable Object fromJson(String text, Type type) throws IOException {
        ObjectMapper json = mapper.obtain();
        return json.readValue(text, json.constructType(type));
    }
}
