package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The part of a projection that was picked, as maps. An object is null exactly when it would be in the whole.
 *
 * @param around adds what the projection said about the object as a whole
 */
public record Picked(Selection.Composite object, UnaryOperator<Selection> around) {

    public static Picked of(Field.Group fields, Pick pick, String path) {
        if (pick.isEmpty()) {
            throw new InvalidQueryException(path, "No field is picked.", Lists.map(fields.shown(), Field.Member::name));
        }
        return group(fields, pick, true);
    }

    public Selection selection() {
        return around.apply(object);
    }

    private static Picked group(Field.Group group, Pick pick, boolean outermost) {
        Selection.Composite source = group.source();
        List<String> names = new ArrayList<>();
        List<Selection> fields = new ArrayList<>();
        List<Selection> unpicked = new ArrayList<>(source.unpicked());
        for (Field.Member member : group.members()) {
            Pick inner = pick.of(member);
            if (inner != null) {
                names.add(member.name());
                fields.add(new Selection.Noted(
                        read(member.field(), inner, false), new Notes.Access(member.filterable(), member.sortable())));
            } else if (!outermost && (source.rowOf() == null || Guards.isStated(member.selection()))) {
                unpicked.add(member.selection());
            }
        }
        Selection.Composite object = new Selection.Composite(Target.map(names), null, fields, source.rowOf(), unpicked);
        return new Picked(object, read -> {
            Selection noted = group.around().apply(read);
            for (Map.Entry<String, Notes.Rule> entry : group.rules().entrySet()) {
                Notes.Rule rule = entry.getValue();
                noted = new Selection.Noted(
                        noted, new Notes.Rule(entry.getKey(), rule.operand(), rule.takesList(), rule.condition()));
            }
            return noted;
        });
    }

    private static Selection read(Field field, Pick pick, boolean outermost) {
        if (field instanceof Field.Value value) {
            return value.selection();
        }
        if (field instanceof Field.Opaque opaque) {
            return opaque.selection();
        }
        if (field instanceof Field.Group group) {
            return group(group, pick, outermost).selection();
        }
        if (field instanceof Field.Elements list) {
            SelectNode elements = list.query().withSelection(read(list.element(), pick, true));
            return list.around().apply(new Selection.Leaf(new NestedList(elements)));
        }
        Field.SealedList list = (Field.SealedList) field;
        if (hides(list.element())) {
            throw new QueryDefinitionException(
                    "A list with hidden fields cannot be picked through a subquery used as a table,"
                            + " which gives its elements whole. Select the list in the outer query.");
        }
        return list.selection();
    }

    private static boolean hides(Field field) {
        Field.Group group = field.inner();
        return group != null && group.members().stream().anyMatch(member -> member.hidden() || hides(member.field()));
    }
}
