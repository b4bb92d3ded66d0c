package dev.rowloom.internal.request.search;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.spi.model.ProjectionField;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds what a response has for one member of an object, by letting the mapper write a sample. */
final class ShownValues {

    private static final Map<Class<?>, Object> SAMPLES = Map.ofEntries(
            Map.entry(String.class, "a"),
            Map.entry(Integer.class, 1),
            Map.entry(Long.class, 1L),
            Map.entry(Double.class, 1.5),
            Map.entry(BigDecimal.class, BigDecimal.TEN),
            Map.entry(Boolean.class, true),
            Map.entry(UUID.class, new UUID(1, 2)),
            Map.entry(LocalDate.class, LocalDate.EPOCH),
            Map.entry(LocalTime.class, LocalTime.NOON),
            Map.entry(LocalDateTime.class, LocalDate.EPOCH.atTime(LocalTime.NOON)),
            Map.entry(Instant.class, Instant.EPOCH),
            Map.entry(byte[].class, new byte[] {1}));

    private final Serialization json;
    private final Field.Group group;
    private final Field.Member member;
    private final Serialization.Style style;

    ShownValues(Serialization json, Field.Group group, Field.Member member) {
        this.json = json;
        this.group = group;
        this.member = member;
        Serialization.Property property = member.place() == null ? null : json.property(member.place());
        this.style = property == null ? Serialization.Style.PLAIN : property.style();
    }

    /** Returns a value as the member's property writes it, or null if that is as the mapper writes any such value. */
    @Nullable
    Object formatted(Object value) {
        Serialization.Place place = member.place();
        if (place == null || style == Serialization.Style.PLAIN) {
            return null;
        }
        Object held = value;
        for (Field field = member.field(); field instanceof Field.Elements list; field = list.element()) {
            held = List.of(held);
        }
        Map<String, @Nullable Object> members = json.written(place, member.name(), held, null);
        Object written = members == null ? null : members.get(member.name());
        for (Field field = member.field();
                field instanceof Field.Elements list && written instanceof List<?> one && one.size() == 1;
                field = list.element()) {
            written = one.get(0);
        }
        return written == null || written.equals(json.written(value)) ? null : written;
    }

    /** @param content the member's value, or the innermost element of its lists */
    ProjectionField.Shown of(Field content, int lists) {
        Target.Component component = group.source().target().components().stream()
                .filter(each -> each.name().equals(member.component()))
                .findFirst()
                .orElseThrow();
        boolean nullable = !component.nonNull() && (member.isMasked() || (lists == 0 && !isOwnRequiredColumn(content)));
        boolean always = !nullable && style == Serialization.Style.PLAIN;
        ValueType type = content instanceof Field.Value value ? value.node().type() : null;
        Class<?> declared = lists > 0 || component.type() == Optional.class ? component.element() : component.type();
        Class<?> java = type == null ? MethodType.methodType(declared).wrap().returnType() : type.javaType();
        if (member.is(Field.Flag.SERIALIZED)
                || member.is(Field.Flag.DISGUISED)
                || (type != null && !type.kind().isScalar())) {
            return new ProjectionField.Shown(Object.class, List.of(), nullable, always);
        }
        if (content instanceof Field.Group) {
            return new ProjectionField.Shown(Map.class, List.of(), nullable, always);
        }
        List<Object> samples = java.isEnum() ? List.of(java.getEnumConstants()) : samplesOf(java, type);
        List<Object> written = Lists.map(samples, this::written);
        boolean named = java.isEnum() && written.stream().allMatch(String.class::isInstance);
        return new ProjectionField.Shown(
                written.isEmpty() ? Object.class : classOf(samples.get(0), written.get(0)),
                named ? Lists.map(written, String.class::cast) : List.of(),
                nullable,
                always);
    }

    /** Whether any other value can be null depends on the joins of the query. */
    private boolean isOwnRequiredColumn(Field content) {
        return content instanceof Field.Value value
                && value.selection() instanceof Selection.Leaf leaf
                && leaf.node() instanceof Column column
                && column.position() == Column.STORED
                && !column.type().optional()
                && new TableMention(column.table()).equals(group.source().rowOf());
    }

    private static List<Object> samplesOf(Class<?> java, @Nullable ValueType type) {
        Object sample = SAMPLES.get(java);
        Adapter adapter = type == null ? null : type.adapter();
        if (sample != null || type == null || adapter == null) {
            return sample == null ? List.of() : List.of(sample);
        }
        try {
            return List.of(adapter.read()
                    .apply(Objects.requireNonNull(SAMPLES.get(type.kind().javaType()))));
        } catch (RuntimeException notItsValue) {
            return List.of();
        }
    }

    private Object written(Object sample) {
        Object formatted = formatted(sample);
        return formatted != null ? formatted : Objects.requireNonNullElse(json.written(sample), Map.of());
    }

    /** A class such as {@code LocalDate} stands for its standard text, and any other text is just one. */
    private Class<?> classOf(Object sample, Object written) {
        if (written instanceof String) {
            boolean standard = SAMPLES.containsKey(sample.getClass())
                    && !(sample instanceof Number || sample instanceof Boolean)
                    && formatted(sample) == null;
            return standard ? sample.getClass() : String.class;
        }
        if (written instanceof Number) {
            return sample instanceof Number ? sample.getClass() : BigDecimal.class;
        }
        return written instanceof Boolean ? Boolean.class : Object.class;
    }
}
