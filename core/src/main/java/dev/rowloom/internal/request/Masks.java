package dev.rowloom.internal.request;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.reflect.Accessors;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.internal.type.ValueType;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the fields that an object shows with less than the database has, and keeps filters and sorts away from them. */
public final class Masks {
    private Masks() {}

    /** Adds what an object's class, and the way that it is written, do to one of its components. */
    static void addFlags(
            Set<Field.Flag> flags, Target target, int index, Serialization.@Nullable Property property, Field field) {

        if (property == null) {
            flags.add(Field.Flag.LEFT_OUT);
        } else if (isSerialized(property, field.inner() != null)) {
            flags.add(Field.Flag.SERIALIZED);
        }
        if (target.style() != Target.Style.MAP) {
            switch (Accessors.fateOf(target, index)) {
                case KEPT -> {}
                case REARRANGED -> flags.add(Field.Flag.REARRANGED);
                case REPLACED -> flags.add(Field.Flag.REPLACED);
                case LOST -> flags.add(Field.Flag.LEFT_OUT);
            }
        }
    }

    /** @param hasFields whether the value's own fields are known, so that each can be left out by its name */
    static boolean isSerialized(Serialization.Property property, boolean hasFields) {
        return property.style() == Serialization.Style.MASKED
                || (property.style() == Serialization.Style.NARROWED && !hasFields);
    }

    static boolean isDisguised(Field field, Serialization json) {
        if (field instanceof Field.Elements list) {
            return isDisguised(list.element(), json);
        }
        return field instanceof Field.Value value && isDisguised(value.node().type(), json);
    }

    static boolean isDisguised(ValueType type, Serialization json) {
        return type.kind().isScalar() && json.disguises(type.javaType());
    }

    /** Returns the path of a field that is hidden from requests though its object's JSON may have it, or null. */
    public static @Nullable String hiddenButWritten(Field field, Serialization json) {
        return hiddenButWritten(field, json, false);
    }

    /** @param byOwnCode whether a function or a serializer gets the field, which can then show what Jackson would leave out */
    private static @Nullable String hiddenButWritten(Field field, Serialization json, boolean byOwnCode) {
        if (!(field instanceof Field.Group group)) {
            return field.parts().stream()
                    .flatMap(part ->
                            Stream.ofNullable(hiddenButWritten(part, json, byOwnCode || field instanceof Field.Opaque)))
                    .findFirst()
                    .orElse(null);
        }
        for (Field.Member member : group.members()) {
            boolean written = byOwnCode || !member.is(Field.Flag.LEFT_OUT);
            if ((written && member.is(Field.Flag.HIDDEN)) || isHiddenByNaming(member, json)) {
                return member.component();
            }
            String inside = written
                    ? hiddenButWritten(member.field(), json, byOwnCode || member.is(Field.Flag.SERIALIZED))
                    : null;
            if (inside != null) {
                return member.component() + "." + inside;
            }
        }
        return null;
    }

    private static boolean isHiddenByNaming(Field.Member member, Serialization json) {
        Serialization.Place place = member.place();
        return place != null
                && json instanceof OwnNames own
                && own.property(place) == null
                && own.rules().property(place) != null;
    }

    /** Closes each member that is masked, or inside one that is, unless it is revealed by its own path. */
    static Field closed(Field field, boolean underMask) {
        if (field instanceof Field.Elements list) {
            return list.with(closed(list.element(), underMask));
        }
        return field instanceof Field.Group group
                ? group.with(Lists.map(group.members(), member -> closed(member, underMask)))
                : field;
    }

    private static Field.Member closed(Field.Member member, boolean underMask) {
        boolean masked = (underMask || member.isMasked()) && !member.is(Field.Flag.REVEALED);
        Field.Member result = member.with(closed(member.field(), masked));
        Field.Group inner = result.field().inner();
        boolean leadsOn = inner != null
                && (!inner.rules().isEmpty() || inner.members().stream().anyMatch(each -> !each.is(Field.Flag.CLOSED)));
        return masked && !leadsOn ? result.plus(Field.Flag.CLOSED) : result;
    }
}
