package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A part of a projection, as requests see it. */
public sealed interface Field {

    /**
     * One expression.
     *
     * @param node the value as it is shown, so null wherever its object is
     */
    record Value(Selection selection, Node node) implements Field {

        public static Value of(Node node) {
            return new Value(new Selection.Leaf(node), node);
        }
    }

    /** What is made only once a filter names it, given the path there, since resources can lead to each other. */
    record Deferred(Function<String, Field> field) implements Field {}

    /**
     * What Java computes, which can only be picked, and only whole.
     *
     * @param sources what it is computed from
     */
    record Opaque(Selection selection, List<Field> sources) implements Field {}

    /** A list that is read through a derived table, whose rows no filter or pick can reach. */
    record SealedList(Selection selection, Field element) implements Field {}

    /** A nested list, which counts as empty where one of its {@link Guards} is null. */
    record Elements(SelectNode query, Field element, UnaryOperator<Selection> around, List<Node> guards)
            implements Field {}

    /**
     * An object.
     *
     * @param source the object as it was declared
     * @param around adds what decides whether it is read at all
     */
    record Group(
            List<Member> members,
            Selection.Composite source,
            UnaryOperator<Selection> around,
            Map<String, Notes.Rule> rules,
            List<Node> secrets)
            implements Field {

        /** Returns an object that is only filtered by, and never read. */
        public static Group forFilters(Map<String, Field> fields) {
            List<Member> members = new ArrayList<>();
            fields.forEach(
                    (name, field) -> members.add(new Member(name, name, Selection.one(), field, false, true, false)));
            Selection.Composite none = new Selection.Composite(Target.map(List.of()), null, List.of(), null);
            return new Group(members, none, UnaryOperator.identity(), Map.of(), List.of());
        }

        Group with(List<Member> other) {
            return new Group(other, source, around, rules, secrets);
        }

        List<Member> shown() {
            return members.stream().filter(member -> !member.hidden).toList();
        }
    }

    /**
     * A field of an object.
     *
     * @param name what requests call it
     * @param component what Java calls it
     */
    record Member(
            String name,
            String component,
            Selection selection,
            Field field,
            boolean hidden,
            boolean filterable,
            boolean sortable) {

        boolean canFilter() {
            return !hidden && filterable && !(field instanceof Opaque || field instanceof SealedList);
        }

        Member with(Field other) {
            return new Member(name, component, selection, other, hidden, filterable, sortable);
        }

        Member hide() {
            return new Member(name, component, selection, field, true, filterable, sortable);
        }

        Member restrict(boolean filter, boolean sort) {
            return new Member(name, component, selection, field, hidden, filterable && filter, sortable && sort);
        }
    }

    /** Returns the object that a path goes on into: this one, or the element of this list. */
    default @Nullable Group inner() {
        if (this instanceof Elements list) {
            return list.element.inner();
        }
        return this instanceof Group group ? group : null;
    }
}
