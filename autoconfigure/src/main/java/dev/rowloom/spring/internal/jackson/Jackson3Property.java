package dev.rowloom.spring.internal.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import dev.rowloom.spi.json.JacksonMapper;
import dev.rowloom.spi.json.PickedMap;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.FilterProvider;
import tools.jackson.databind.ser.PropertyFilter;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

/** A property as Jackson 3 writes it. It extends Jackson's writer, which can write a value only out of its object. */
final class Jackson3Property extends BeanPropertyWriter implements JacksonMapper.Property {
    /** Stands in for the object, for Jackson's filters to pass on. */
    private record Held(String key, @Nullable Object value, boolean written) {}

    private final Jackson3Mapper mapper;
    private final BeanPropertyWriter original;
    private final SerializationConfig config;
    private final @Nullable Object filterId;
    private final List<JacksonMapper.OwnSerializer> serializers = new ArrayList<>();
    private final boolean transformed;
    private final JsonIgnoreProperties.Value ignored;
    private final @Nullable Set<String> included;

    Jackson3Property(
            Jackson3Mapper mapper,
            BeanPropertyWriter original,
            BeanSerializerBase bean,
            @Nullable Object filterId,
            SerializationContext context) {
        super(original);
        this.mapper = mapper;
        this.original = original;
        this.config = context.getConfig();
        this.filterId = filterId;
        AnnotationIntrospector annotations = context.getAnnotationIntrospector();
        this.ignored = Objects.requireNonNullElse(
                annotations.findPropertyIgnoralByName(config, _member), JsonIgnoreProperties.Value.empty());
        JsonIncludeProperties.Value only = annotations.findPropertyInclusionByName(config, _member);
        this.included = only == null ? null : only.getIncluded();
        boolean byId = false;
        for (JavaType type = getType(); type != null; type = type.getContentType()) {
            ValueSerializer<?> own = type.equals(getType()) && hasSerializer()
                    ? getSerializer()
                    : context.findPrimaryPropertySerializer(type, original);
            ValueSerializer<?> mappers = context.findValueSerializer(type);
            if (!own.equals(mappers)) {
                serializers.add(new JacksonMapper.OwnSerializer(
                        own.getClass(), type.getRawClass(), own.getClass() == mappers.getClass()));
            }
            byId |= own.usesObjectId();
        }
        addNamed(annotations.findContentSerializer(config, _member), getType().getContentType());
        addNamed(annotations.findKeySerializer(config, _member), getType().getKeyType());
        this.transformed = byId
                || original.isUnwrapping()
                || Boolean.TRUE.equals(annotations.hasAnyGetter(config, _member))
                || original.getSerializationType() != null
                || annotations.findSerializationConverter(config, _member) != null
                || annotations.findSerializationContentConverter(config, _member) != null
                || !JacksonMapper.isJacksons(original.getClass())
                || !JacksonMapper.isJacksons(bean.getClass());
    }

    private void addNamed(@Nullable Object serializer, @Nullable JavaType type) {
        if (serializer != null && type != null) {
            serializers.add(new JacksonMapper.OwnSerializer(
                    serializer instanceof Class<?> named ? named : serializer.getClass(), type.getRawClass(), false));
        }
    }

    @Override
    public String name() {
        return getName();
    }

    @Override
    public Member member() {
        return _member.getMember();
    }

    @Override
    public boolean isInView(@Nullable Class<?> given) {
        Class<?> view = given == null ? config.getActiveView() : given;
        if (view == null) {
            return true;
        }
        return (getViews() == null || getViews().length == 0)
                ? config.isEnabled(MapperFeature.DEFAULT_VIEW_INCLUSION)
                : Stream.of(getViews()).anyMatch(own -> own.isAssignableFrom(view));
    }

    @Override
    public List<JacksonMapper.OwnSerializer> serializers() {
        return serializers;
    }

    @Override
    public boolean isTransformed() {
        return transformed;
    }

    @Override
    public boolean isFormatted() {
        return getAnnotation(JsonFormat.class) != null
                || findAnnotation(JsonInclude.class) != null
                || config.getAnnotationIntrospector().findSerializer(config, _member) != null
                || config.getAnnotationIntrospector().findContentSerializer(config, _member) != null;
    }

    @Override
    public boolean narrows() {
        return included != null
                || !ignored.findIgnoredForSerialization().isEmpty()
                || config.getAnnotationIntrospector().findFilterId(config, _member) != null;
    }

    @Override
    public boolean leavesOut(String key) {
        return ignored.findIgnoredForSerialization().contains(key) || (included != null && !included.contains(key));
    }

    @Override
    public JacksonMapper.Filtering filtering() {
        if (filterId == null) {
            return JacksonMapper.Filtering.KEEPS;
        }
        SerializationContext context = mapper.context();
        PropertyFilter filter = mappersFilter(context);
        // A filter of the application's can go by the object, or by the viewer.
        if (filter == null || !JacksonMapper.isJacksons(filter.getClass())) {
            return JacksonMapper.Filtering.UNKNOWN;
        }
        List<BeanProperty> kept = new ArrayList<>();
        filter.depositSchemaProperty(
                this,
                new JsonObjectFormatVisitor.Base(context) {
                    @Override
                    public void property(BeanProperty property) {
                        kept.add(property);
                    }

                    @Override
                    public void optionalProperty(BeanProperty property) {
                        kept.add(property);
                    }
                },
                context);
        return kept.isEmpty() ? JacksonMapper.Filtering.DROPS : JacksonMapper.Filtering.KEEPS;
    }

    /** Returns null if the filter must come with each response. */
    private @Nullable PropertyFilter mappersFilter(SerializationContext context) {
        FilterProvider filters = config.getFilterProvider();
        try {
            return filterId == null || filters == null ? null : filters.findPropertyFilter(context, filterId, null);
        } catch (IllegalArgumentException | DatabindException unknown) {
            return null;
        }
    }

    @Override
    public String write(@Nullable Object value, @Nullable Object owner, @Nullable Class<?> view) {
        return mapper.write(
                (Jackson3Mapper.Writing) (out, context) -> {
                    out.writeStartObject(owner);
                    PropertyFilter filter = mappersFilter(context);
                    if (owner != null) {
                        write(original, owner, filter, out, context);
                    } else if (!transformed && (filter == null || JacksonMapper.isJacksons(filter.getClass()))) {
                        write(this, new Held(getName(), value, false), filter, out, context);
                    }
                    out.writeEndObject();
                },
                view);
    }

    /** Writes a value of a picked map, unless the response's view or filter leaves it out. */
    void write(String key, @Nullable Object value, boolean written, JsonGenerator out, SerializationContext context) {
        if (isInView(context.getActiveView())) {
            FilterProvider filters = context.getFilterProvider();
            if (filterId != null && filters == null) {
                context.reportBadDefinition(
                        member().getDeclaringClass(), "No FilterProvider has the filter " + filterId);
            }
            boolean applied = filterId == null
                    || (written
                            && Objects.equals(filters, config.getFilterProvider())
                            && mappersFilter(context) != null);
            Held held = new Held(key, value, written);
            write(this, held, applied ? null : filters.findPropertyFilter(context, filterId, held), out, context);
        }
    }

    private static void write(
            BeanPropertyWriter writer,
            Object owner,
            @Nullable PropertyFilter filter,
            JsonGenerator out,
            SerializationContext context) {
        try {
            if (filter == null) {
                writer.serializeAsProperty(owner, out, context);
            } else {
                filter.serializeAsProperty(owner, out, context, writer);
            }
        } catch (Exception e) {
            throw JacksonException.wrapWithPath(e, owner, writer.getName());
        }
    }

    @Override
    public void serializeAsProperty(Object owner, JsonGenerator out, SerializationContext context) throws Exception {
        Held held = (Held) owner;
        if (held.written) {
            context.defaultSerializeProperty(held.key, held.value, out);
            return;
        }
        Object value = getType().hasRawClass(Optional.class) && !(held.value instanceof Optional)
                ? Optional.ofNullable(held.value)
                : held.value;
        if (value == null) {
            if (_nullSerializer != null
                    && !(_suppressableValue != null && context.includeFilterSuppressNulls(_suppressableValue))) {
                out.writeName(held.key);
                _nullSerializer.serialize(null, out, context);
            }
            return;
        }
        boolean picked = PickedMap.isIn(value);
        ValueSerializer<Object> serializer = picked || _serializer == null
                ? context.findPrimaryPropertySerializer(value.getClass(), picked ? null : original)
                : _serializer;
        boolean suppressed = MARKER_FOR_EMPTY.equals(_suppressableValue)
                ? serializer.isEmpty(context, value)
                : _suppressableValue != null && _suppressableValue.equals(value);
        if (!suppressed) {
            out.writeName(held.key);
            if (picked || _typeSerializer == null) {
                serializer.serialize(value, out, context);
            } else {
                serializer.serializeWithType(value, out, context, _typeSerializer);
            }
        }
    }
}
