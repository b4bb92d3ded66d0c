package dev.rowloom.internal.request;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that are asked for: all of an object, or some of its members, by their names in Java. */
public final class Pick {

    private final Map<String, Pick> members = new HashMap<>();
    private boolean whole;

    public static Pick all() {
        Pick pick = new Pick();
        pick.whole = true;
        return pick;
    }

    public static Pick ofPaths(Field.Group fields, Collection<String> paths, String at) {
        Pick pick = new Pick();
        int index = 0;
        for (String path : paths) {
            String place = at + "[" + index++ + "]";
            Pick step = pick;
            Field field = fields;
            for (String name : Restrictions.steps(Invalid.stripped(String.valueOf(path)))) {
                Field.Member member = find(field, name, place);
                step = step.child(member);
                field = within(member);
            }
            step.whole = true;
        }
        return pick;
    }

    public static Pick ofMap(Field field, Map<?, ?> picked, String at) {
        Pick pick = new Pick();
        for (Map.Entry<?, ?> entry : picked.entrySet()) {
            String name = String.valueOf(entry.getKey());
            String path = Invalid.child(at, name);
            Field.Member member = find(field, name, path);
            Object value = entry.getValue();
            if (value instanceof Map<?, ?> nested) {
                Pick inner = ofMap(within(member), nested, path);
                if (!inner.isEmpty()) {
                    pick.members.put(member.component(), inner);
                }
            } else if (value != null && Operands.truth(value, path)) {
                pick.child(member).whole = true;
            }
        }
        return pick;
    }

    /** Adds a path that the program gives, in Java's names. */
    public void addMandatory(Field.Group fields, String path) {
        Pick step = this;
        Field field = fields;
        for (String name : Restrictions.steps(path)) {
            Field.Group group = field.inner();
            List<Field.Member> shown = group == null ? List.of() : group.shown();
            Field.Member member = shown.stream()
                    .filter(each -> each.component().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new QueryDefinitionException(
                            "The mandatory field \"" + path + "\" is not one that the projection shows. At \"" + name
                                    + "\" it has " + Lists.map(shown, Field.Member::component) + "."));
            step = step.child(member);
            field = within(member);
        }
        step.whole = true;
    }

    boolean isEmpty() {
        return !whole && members.isEmpty();
    }

    @Nullable
    Pick of(Field.Member member) {
        if (!member.isShown()) {
            return null;
        }
        return whole ? this : members.get(member.component());
    }

    /** A serializer takes its value whole. */
    private static Field within(Field.Member member) {
        return member.is(Field.Flag.SERIALIZED) ? new Field.Opaque(member.selection(), List.of()) : member.field();
    }

    private Pick child(Field.Member member) {
        return members.computeIfAbsent(member.component(), component -> new Pick());
    }

    private static Field.Member find(Field field, String name, String path) {
        Field.Group group = field.inner();
        if (group == null) {
            throw Invalid.at(
                    path,
                    "There is no field \"" + Invalid.shown(name)
                            + "\", since what comes before it can only be picked whole.");
        }
        return group.shown().stream()
                .filter(member -> member.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Invalid.unknown(path, "field", name, Lists.map(group.shown(), Field.Member::name)));
    }
}
