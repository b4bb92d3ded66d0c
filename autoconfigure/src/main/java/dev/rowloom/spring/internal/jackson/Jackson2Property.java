package dev.rowloom.spring.internal.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.FilterProvider;
import com.fasterxml.jackson.databind.ser.PropertyFilter;
import com.fasterxml.jackson.databind.ser.std.BeanSerializerBase;
import dev.rowloom.spi.json.JacksonMapper;
import dev.rowloom.spi.json.PickedMap;
import java.io.IOException;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A property as Jackson 2 writes it. It extends Jackson's writer, which can write a value only out of its object. */
final class Jackson2Property extends BeanPropertyWriter implements JacksonMapper.Property {
    private static final long serialVersionUID = 1L;

    /** Stands in for the object, for Jackson's filters to pass on. */
    private record Held(String key, @Nullable Object value, boolean written) {}

    private final transient Jackson2Mapper mapper;
    private final transient BeanPropertyWriter original;
    private final transient SerializationConfig config;
    private final transient @Nullable Object filterId;
    private final transient List<JacksonMapper.OwnSerializer> serializers = new ArrayList<>();
    private final boolean transformed;
    private final transient JsonIgnoreProperties.Value ignored;
    private final transient @Nullable Set<String> included;

    Jackson2Property(
            Jackson2Mapper mapper,
            BeanPropertyWriter original,
            BeanSerializerBase bean,
            @Nullable Object filterId,
            SerializerProvider context)
            throws IOException {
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
            JsonSerializer<?> own = type.equals(getType()) && hasSerializer()
                    ? getSerializer()
                    : context.findPrimaryPropertySerializer(type, original);
            JsonSerializer<?> mappers = context.findValueSerializer(type);
            if (!own.equals(mappers)) {
                serializers.add(new JacksonMapper.OwnSerializer(
                        own.getClass(), type.getRawClass(), own.getClass() == mappers.getClass()));
            }
            byId |= own.usesObjectId();
        }
        addNamed(annotations.findContentSerializer(_member), getType().getContentType());
        addNamed(annotations.findKeySerializer(_member), getType().getKeyType());
        this.transformed = byId
                || original.isUnwrapping()
                || Boolean.TRUE.equals(annotations.hasAnyGetter(_member))
                || original.getSerializationType() != null
                || annotations.findSerializationConverter(_member) != null
                || annotations.findSerializationContentConverter(_member) != null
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
                || config.getAnnotationIntrospector().findSerializer(_member) != null
                || config.getAnnotationIntrospector().findContentSerializer(_member) != null;
    }

    @Override
    public boolean narrows() {
        return included != null
                || !ignored.findIgnoredForSerialization().isEmpty()
                || config.getAnnotationIntrospector().findFilterId(_member) != null;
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
        SerializerProvider context = mapper.context();
        PropertyFilter filter = mappersFilter();
        // A filter of the application's can go by the object, or by the viewer.
        if (filter == null || !JacksonMapper.isJacksons(filter.getClass())) {
            return JacksonMapper.Filtering.UNKNOWN;
        }
        List<BeanProperty> kept = new ArrayList<>();
        try {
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
        } catch (IOException e) {
            throw Jackson2Mapper.failure(member().getDeclaringClass(), e);
        }
        return kept.isEmpty() ? JacksonMapper.Filtering.DROPS : JacksonMapper.Filtering.KEEPS;
    }

    /** Returns null if the filter must come with each response. */
    private @Nullable PropertyFilter mappersFilter() {
        FilterProvider filters = config.getFilterProvider();
        try {
            return filterId == null || filters == null ? null : filters.findPropertyFilter(filterId, null);
        } catch (IllegalArgumentException unknown) {
            return null;
        }
    }

    @Override
    public String write(@Nullable Object value, @Nullable Object owner, @Nullable Class<?> view) {
        return mapper.write(
                (Jackson2Mapper.Writing) (out, context) -> {
                    out.writeStartObject(owner);
                    PropertyFilter filter = mappersFilter();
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
    void write(String key, @Nullable Object value, boolean written, JsonGenerator out, SerializerProvider context)
            throws IOException {
        if (isInView(context.getActiveView())) {
            FilterProvider filters = context.getFilterProvider();
            if (filterId != null && filters == null) {
                context.reportBadDefinition(
                        member().getDeclaringClass(), "No FilterProvider has the filter " + filterId);
            }
            boolean applied = filterId == null
                    || (written && Objects.equals(filters, config.getFilterProvider()) && mappersFilter() != null);
            Held held = new Held(key, value, written);
            write(this, held, applied ? null : filters.findPropertyFilter(filterId, held), out, context);
        }
    }

    private static void write(
            BeanPropertyWriter writer,
            Object owner,
            @Nullable PropertyFilter filter,
            JsonGenerator out,
            SerializerProvider context)
            throws IOException {
        try {
            if (filter == null) {
                writer.serializeAsField(owner, out, context);
            } else {
                filter.serializeAsField(owner, out, context, writer);
            }
        } catch (Exception e) {
            throw JsonMappingException.wrapWithPath(e, owner, writer.getName());
        }
    }

    @Override
    public void serializeAsField(Object owner, JsonGenerator out, SerializerProvider context) throws Exception {
        Held held = (Held) owner;
        if (held.written) {
            context.defaultSerializeField(held.key, held.value, out);
            return;
        }
        Object value = getType().hasRawClass(Optional.class) && !(held.value instanceof Optional)
                ? Optional.ofNullable(held.value)
                : held.value;
        if (value == null) {
            if (_nullSerializer != null
                    && !(_suppressableValue != null && context.includeFilterSuppressNulls(_suppressableValue))) {
                out.writeFieldName(held.key);
                _nullSerializer.serialize(null, out, context);
            }
            return;
        }
        boolean picked = PickedMap.isIn(value);
        JsonSerializer<Object> serializer = picked || _serializer == null
                ? context.findPrimaryPropertySerializer(value.getClass(), picked ? null : original)
                : _serializer;
        boolean suppressed = MARKER_FOR_EMPTY.equals(_suppressableValue)
                ? serializer.isEmpty(context, value)
                : _suppressableValue != null && _suppressableValue.equals(value);
        if (!suppressed) {
            out.writeFieldName(held.key);
            if (picked || _typeSerializer == null) {
                serializer.serialize(value, out, context);
            } else {
                serializer.serializeWithType(value, out, context, _typeSerializer);
            }
        }
    }
}
