package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Presenter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.Target;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The part of a projection that was picked, as maps. An object is null exactly when it would be in the whole. One with a
 * picked field that it masks is read whole and made, since only it knows what to show.
 *
 * @param around adds what the projection said about the object as a whole
 */
public record PickedSelection(Selection.Composite object, UnaryOperator<Selection> around) {
    /** Starts the name of a value that is selected and not shown. No field's name can. */
    static final String UNSHOWN = ".";

    /** Names the whole object among its picked fields. */
    static final String WHOLE = UNSHOWN + "whole";

    /** Returns a projection that has each picked field as one of its own, so that more can be done with it. */
    public static PickedSelection of(Field.Group fields, Pick pick) {
        requireSome(fields, pick);
        return new Picker(true).byFields(fields, pick, true);
    }

    /**
     * Returns a projection that is only read.
     *
     * @param allValues whether to select what is not picked too, but for lists
     */
    public static Selection toRead(Field.Group fields, Pick pick, boolean allValues) {
        requireSome(fields, pick);
        Picker picker = new Picker(false);
        return allValues && !picker.readsWhole(fields, pick)
                ? picker.byFields(fields, pick, true).with(SelectedField.of(fields.source()))
                : picker.read(fields, pick, true);
    }

    /** Returns a selection that reads the same, except that an object with {@code hiding} fields is a map of the others. */
    public static Selection withoutHidden(Selection selection, Serialization json) {
        return withoutHidden(selection, FieldTrees.of(selection, json));
    }

    private static Selection withoutHidden(Selection selection, Field field) {
        return presented(selection, Layouts.withoutHidden(field));
    }

    private static Selection presented(Selection selection, Layout layout) {
        return layout instanceof Layout.Unchanged
                ? selection
                : new Selection.Wrapped(selection, Selection.Wrapped.Step.MAP, Presentation.ofValue(layout));
    }

    private static void requireSome(Field.Group fields, Pick pick) {
        if (pick.isEmpty()) {
            throw new InvalidQueryException(
                    "fields", "No field is picked.", Lists.map(fields.shown(), Field.Member::name));
        }
    }

    private Selection with(List<SelectedField> unshown) {
        List<String> names = new ArrayList<>(Lists.map(object.target().components(), Target.Component::name));
        List<Selection> values = new ArrayList<>(object.fields());
        for (SelectedField field : unshown) {
            if (!(field.node() instanceof NestedList)) {
                names.add(UNSHOWN + names.size());
                values.add(new Selection.Leaf(field.node(), null));
            }
        }
        Object function = object.function() == null ? Presentation.ofFields(List.of()) : object.function();
        return around.apply(new Selection.Composite(Target.map(names), function, values, object.rowOf()));
    }

    /** @param keepsFields whether a picked field stays one of its own beside a whole object that has it too */
    private record Picker(boolean keepsFields) {
        Selection read(Field field, Pick pick, boolean outermost) {
            if (field instanceof Field.Value value) {
                return value.selection();
            }
            if (field instanceof Field.Opaque opaque) {
                return withoutHidden(opaque.selection(), opaque);
            }
            if (field instanceof Field.Group group) {
                if (readsWhole(group, pick)) {
                    return presented(group.around().apply(group.source()), Layouts.of(group, pick));
                }
                PickedSelection picked = byFields(group, pick, outermost);
                return picked.around.apply(picked.object);
            }
            if (field instanceof Field.Elements list) {
                SelectNode elements = list.query().withSelection(read(list.element(), pick, true));
                return list.around().apply(new Selection.Leaf(new NestedList(elements)));
            }
            return presented(((Field.SealedList) field).selection(), Layouts.of(field, pick));
        }

        boolean readsWhole(Field.Group group, Pick pick) {
            return !keepsFields && !group.isPicked() && needsObject(group, pick);
        }

        PickedSelection byFields(Field.Group group, Pick pick, boolean outermost) {
            Selection.Composite source = group.source();
            Selection whole = needsObject(group, pick) ? whole(group, outermost) : null;
            List<String> names = new ArrayList<>();
            List<Selection> fields = new ArrayList<>();
            List<Layout.Entry> entries = new ArrayList<>();
            List<Selection> unpicked = new ArrayList<>(source.unpicked());
            for (Field.Member member : group.members()) {
                Pick inner = pick.of(member);
                if (inner != null) {
                    names.add(member.name());
                    fields.add(new Selection.Noted(read(member.field(), inner, false), accessOf(member)));
                    if (member.place() != null) {
                        entries.add(Layouts.entry(member, whole != null && member.needsObject() ? inner : null));
                    }
                } else if (!outermost && source.canBeDecidedBy(member.selection())) {
                    unpicked.add(member.selection());
                }
            }
            if (whole != null) {
                names.add(WHOLE);
                fields.add(whole);
            }
            Presenter presenter = entries.isEmpty() ? null : Presentation.ofFields(entries);
            return new PickedSelection(
                    new Selection.Composite(Target.map(names), presenter, fields, source.rowOf(), unpicked),
                    read -> withRules(group.around().apply(read), group.rules()));
        }

        private static boolean needsObject(Field.Group group, Pick pick) {
            return group.members().stream().anyMatch(member -> member.needsObject() && pick.of(member) != null);
        }

        /** Returns null for a pick from a pick that did not read it. */
        private static @Nullable Selection whole(Field.Group group, boolean outermost) {
            Selection.Composite source = group.source();
            if (group.isPicked()) {
                int index = Lists.map(source.target().components(), Target.Component::name)
                        .indexOf(WHOLE);
                return index < 0 ? null : source.fields().get(index);
            }
            // Where the object's own fields do not decide whether it exists, they must not for this copy.
            return outermost || !(group.around().apply(source) instanceof Selection.Composite)
                    ? new Selection.IfFlagged(source, Literal.ONE)
                    : source;
        }

        /** What is closed is worked out again, since more may be revealed of the picked projection. */
        private static Note accessOf(Field.Member member) {
            Set<Field.Flag> kept = EnumSet.noneOf(Field.Flag.class);
            kept.addAll(member.flags());
            kept.remove(Field.Flag.CLOSED);
            return new Notes.Access(member.place(), kept);
        }

        private static Selection withRules(Selection object, Map<String, Notes.Rule> rules) {
            Selection noted = object;
            for (Map.Entry<String, Notes.Rule> entry : rules.entrySet()) {
                Notes.Rule rule = entry.getValue();
                noted = new Selection.Noted(
                        noted, new Notes.Rule(entry.getKey(), rule.operand(), rule.takesList(), rule.condition()));
            }
            return noted;
        }
    }
}
