package dev.rowloom.spring.internal.jackson;

import dev.rowloom.spi.json.JacksonMapper;
import dev.rowloom.spi.json.PickedMap;
import io.swagger.v3.oas.models.media.Content;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

/** The application's mapper of Jackson 3. */
final class Jackson3Mapper implements JacksonMapper {
    /** Writes something with a generator and a context of the mapper's. */
    interface Writing extends JacksonSerializable {
        @Override
        default void serializeWithType(JsonGenerator out, SerializationContext context, TypeSerializer types) {
            serialize(out, context);
        }
    }

    private final SingletonSupplier<JsonMapper> mapper;

    Jackson3Mapper(BeanFactory beans) {
        this.mapper = SingletonSupplier.of(() -> beans.getBean(JsonMapper.class));
    }

    @Override
    public List<Property> propertiesOf(Class<?> type, @Nullable Property holder) {
        SerializationContext context = context();
        List<Property> properties = new ArrayList<>();
        ValueSerializer<?> serializer = context.findPrimaryPropertySerializer(type, (BeanProperty) holder);
        if (serializer instanceof BeanSerializerBase bean) {
            for (var each = bean.properties(); each.hasNext(); ) {
                if (each.next() instanceof BeanPropertyWriter writer
                        && writer.getMember() != null
                        && writer.getMember().getMember() != null) {
                    properties.add(new Jackson3Property(
                            this, writer, bean, filterOf(type, (BeanProperty) holder, context), context));
                }
            }
        }
        return properties;
    }

    private static @Nullable Object filterOf(
            Class<?> type, @Nullable BeanProperty holder, SerializationContext context) {
        Object own = holder == null
                ? null
                : context.getAnnotationIntrospector().findFilterId(context.getConfig(), holder.getMember());
        return own != null
                ? own
                : context.getAnnotationIntrospector()
                        .findFilterId(
                                context.getConfig(), describe(type, context).getClassInfo());
    }

    @Override
    public Class<?> serializerOf(Class<?> type) {
        return context().findValueSerializer(type).getClass();
    }

    @Override
    public @Nullable Member jsonValueOf(Class<?> type) {
        AnnotatedMember value = describe(type, context()).findJsonValueAccessor();
        return value == null ? null : value.getMember();
    }

    @Override
    public String write(Object value, @Nullable Class<?> view) {
        return (view == null ? mapper.obtain().writer() : mapper.obtain().writerWithView(view))
                .withoutRootName()
                .writeValueAsString(value);
    }

    @Override
    public @Nullable Class<?> currentView() {
        return HandlerViews.current();
    }

    @Override
    public PickedMap picked(PickedMap.Content content) {
        return new Picked(content);
    }

    SerializationContext context() {
        // A visitor is the public way to get one.
        JsonFormatVisitorWrapper.Base visitor = new JsonFormatVisitorWrapper.Base();
        mapper.obtain().acceptJsonFormatVisitor(String.class, visitor);
        return visitor.getContext();
    }

    private static BeanDescription describe(Class<?> type, SerializationContext context) {
        return context.introspectBeanDescription(context.constructType(type));
    }

    /** A map that Jackson writes by the rules of its properties, with no module. */
    private static final class Picked extends PickedMap implements Writing, PickedBody {
        private static final long serialVersionUID = 1L;

        Picked(Content content) {
            super(content);
        }

        @Override
        public void serialize(JsonGenerator out, SerializationContext context) {
            out.writeStartObject(this);
            for (Map.Entry<String, @Nullable Object> entry : entrySet()) {
                if (content().propertyOf(entry.getKey()) instanceof Jackson3Property property) {
                    property.write(entry.getKey(), entry.getValue(), content().isWritten(entry.getKey()), out, context);
                } else {
                    context.defaultSerializeProperty(entry.getKey(), entry.getValue(), out);
                }
            }
            out.writeEndObject();
        }

        @Override
        public boolean isWrittenBy(Class<?> converter) {
            return Stream.<Class<?>>iterate(converter, Objects::nonNull, Class::getSuperclass)
                    .anyMatch(type -> type.getSimpleName().equals("AbstractJacksonHttpMessageConverter"));
        }

        @Override
        public Object asValue() {
            return (Writing) this::serialize;
        }
    }
}
