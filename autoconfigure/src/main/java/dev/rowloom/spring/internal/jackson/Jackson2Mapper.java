package dev.rowloom.spring.internal.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.std.BeanSerializerBase;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.spi.json.JacksonMapper;
import dev.rowloom.spi.json.PickedMap;
import io.swagger.v3.oas.models.media.Content;
import java.io.IOException;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** The application's mapper of Jackson 2. */
final class Jackson2Mapper implements JacksonMapper {
    /** Writes something with a generator and a context of the mapper's. */
    interface Writing extends JsonSerializable {
        @Override
        default void serializeWithType(JsonGenerator out, SerializerProvider context, TypeSerializer types)
                throws IOException {
            serialize(out, context);
        }
    }

    private final SingletonSupplier<ObjectMapper> mapper;

    Jackson2Mapper(BeanFactory beans) {
        this.mapper = SingletonSupplier.of(() -> beans.getBean(ObjectMapper.class));
    }

    @Override
    public List<Property> propertiesOf(Class<?> type, @Nullable Property holder) {
        SerializerProvider context = context();
        List<Property> properties = new ArrayList<>();
        try {
            JsonSerializer<?> serializer = context.findPrimaryPropertySerializer(type, (BeanProperty) holder);
            if (serializer instanceof BeanSerializerBase bean) {
                for (var each = bean.properties(); each.hasNext(); ) {
                    if (each.next() instanceof BeanPropertyWriter writer
                            && writer.getMember() != null
                            && writer.getMember().getMember() != null) {
                        properties.add(new Jackson2Property(
                                this, writer, bean, filterOf(type, (BeanProperty) holder, context), context));
                    }
                }
            }
        } catch (IOException e) {
            throw failure(type, e);
        }
        return properties;
    }

    private static @Nullable Object filterOf(Class<?> type, @Nullable BeanProperty holder, SerializerProvider context) {
        Object own = holder == null ? null : context.getAnnotationIntrospector().findFilterId(holder.getMember());
        return own != null
                ? own
                : context.getAnnotationIntrospector()
                        .findFilterId(describe(type, context).getClassInfo());
    }

    @Override
    public Class<?> serializerOf(Class<?> type) {
        try {
            return context().findValueSerializer(type).getClass();
        } catch (IOException e) {
            throw failure(type, e);
        }
    }

    @Override
    public @Nullable Member jsonValueOf(Class<?> type) {
        AnnotatedMember value = describe(type, context()).findJsonValueAccessor();
        return value == null ? null : value.getMember();
    }

    @Override
    public String write(Object value, @Nullable Class<?> view) {
        Class<?> type = value.getClass();
        try {
            return (view == null ? mapper.obtain().writer() : mapper.obtain().writerWithView(view))
                    .withoutRootName()
                    .writeValueAsString(value);
        } catch (IOException e) {
            throw failure(type, e);
        }
    }

    @Override
    public @Nullable Class<?> currentView() {
        return HandlerViews.current();
    }

    @Override
    public PickedMap picked(PickedMap.Content content) {
        return new Picked(content);
    }

    SerializerProvider context() {
        return mapper.obtain().getSerializerProviderInstance();
    }

    private static BeanDescription describe(Class<?> type, SerializerProvider context) {
        return context.getConfig().introspect(context.constructType(type));
    }

    static QueryDefinitionException failure(Class<?> type, IOException cause) {
        return new QueryDefinitionException("Jackson cannot write " + type.getName() + ". See the cause.", cause);
    }

    /** A map that Jackson writes by the rules of its properties, with no module. */
    private static final class Picked extends PickedMap implements Writing, PickedBody {
        private static final long serialVersionUID = 1L;

        Picked(Content content) {
            super(content);
        }

        @Override
        public void serialize(JsonGenerator out, SerializerProvider context) throws IOException {
            out.writeStartObject(this);
            for (Map.Entry<String, @Nullable Object> entry : entrySet()) {
                if (content().propertyOf(entry.getKey()) instanceof Jackson2Property property) {
                    property.write(entry.getKey(), entry.getValue(), content().isWritten(entry.getKey()), out, context);
                } else {
                    context.defaultSerializeField(entry.getKey(), entry.getValue(), out);
                }
            }
            out.writeEndObject();
        }

        @Override
        public boolean isWrittenBy(Class<?> converter) {
            return Stream.<Class<?>>iterate(converter, Objects::nonNull, Class::getSuperclass)
                    .anyMatch(type -> type.getSimpleName().equals("AbstractJackson2HttpMessageConverter"));
        }

        @Override
        public Object asValue() {
            return (Writing) this::serialize;
        }
    }
}
