package dev.rowloom.internal.request;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the {@link Layout} of a field that is read whole, so that Java must leave out what SQL could not. */
final class Layouts {
    private Layouts() {}

    static Layout of(Field field, Pick pick) {
        if (field instanceof Field.Elements list) {
            return of(list.element(), pick);
        }
        if (field instanceof Field.SealedList list) {
            return list.has(member -> !member.isShown()) ? of(list.element(), pick) : Layout.UNCHANGED;
        }
        if (!(field instanceof Field.Group group)) {
            return withoutHidden(field);
        }
        List<Layout.Entry> entries = new ArrayList<>();
        for (Field.Member member : group.members()) {
            Pick inner = pick.of(member);
            if (inner != null) {
                // The result of a pick has been masked already.
                entries.add(
                        group.isPicked()
                                ? new Layout.Entry(member.name(), null, false, false, of(member.field(), inner))
                                : entry(member, inner));
            }
        }
        return new Layout.Some(entries);
    }

    /** @param pick null unless the value is taken from its object */
    static Layout.Entry entry(Field.Member member, @Nullable Pick pick) {
        if (member.is(Field.Flag.SERIALIZED) && hides(member.field())) {
            throw takenWhole("The field \"" + member.component() + "\"");
        }
        return new Layout.Entry(
                member.name(),
                member.place(),
                member.field().inner() != null,
                member.is(Field.Flag.REVEALED),
                pick == null ? null : member.is(Field.Flag.SERIALIZED) ? Layout.UNCHANGED : of(member.field(), pick));
    }

    static Layout withoutHidden(Field field) {
        if (!hides(field)) {
            return Layout.UNCHANGED;
        }
        Layout.WithoutHidden layout = new Layout.WithoutHidden(new HashMap<>(), new HashSet<>());
        collect(field, layout);
        return layout;
    }

    private static void collect(Field field, Layout.WithoutHidden layout) {
        if (field instanceof Field.Group group && group.source().target().named() && hides(group)) {
            Target target = group.source().target();
            List<String> hidden = group.members().stream()
                    .filter(member -> member.is(Field.Flag.HIDDEN))
                    .map(Field.Member::component)
                    .toList();
            if (target.style() == Target.Style.MAP) {
                layout.keys().addAll(hidden);
            } else if (group.members().stream().allMatch(member -> member.is(Field.Flag.LEFT_OUT))) {
                throw takenWhole("The class " + target.type().getSimpleName());
            } else {
                layout.kept()
                        .computeIfAbsent(
                                target.type(),
                                type -> new ArrayList<>(Lists.map(group.members(), Field.Member::component)))
                        .removeAll(hidden);
            }
        }
        field.parts().forEach(part -> collect(part, layout));
    }

    private static boolean hides(Field field) {
        return field.has(member -> member.is(Field.Flag.HIDDEN));
    }

    static QueryDefinitionException takenWhole(String subject) {
        return new QueryDefinitionException(subject + " is written whole, so hiding(..) cannot hold inside it."
                + " Select a record that lacks the hidden fields, or hide all of it.");
    }
}
