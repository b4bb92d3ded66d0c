package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.PartOfRow;
import dev.rowloom.internal.tree.Presence;
import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.ValueType;
import java.util.Iterator;
import java.util.List;

/** Asks in SQL what the reader of a derived table's rows would find: whether an object of theirs is there. */
record PresenceFlags(TableRef table, Selection.Flat flat) {

    /** Returns what is null exactly when a reading's object is absent. */
    Node of(Reading reading) {
        Node present = Skipped.CONDITION;
        for (Reading at = reading; at instanceof Reading.Guarded guarded; at = guarded.inner()) {
            present = Operation.and(present, test(guarded.presence()));
        }
        return Operation.when(present, Literal.ONE);
    }

    Node of(PartOfRow part) {
        Node present = Skipped.CONDITION;
        Iterator<Integer> steps = part.path().iterator();
        Reading at = flat.result().reading();
        while (true) {
            if (at instanceof Reading.Guarded guarded) {
                present = guarded.required() ? present : Operation.and(present, test(guarded.presence()));
                at = guarded.inner();
            } else if (at instanceof Reading.Mapped mapped) {
                at = mapped.inner();
            } else if (at instanceof Reading.InOptional optional) {
                at = optional.inner();
            } else if (at instanceof Reading.Assembled object && steps.hasNext()) {
                at = object.fields().get(steps.next());
            } else {
                return Operation.when(present, Literal.ONE);
            }
        }
    }

    Column column(int position) {
        return flat.outputs().get(position).in(table, position);
    }

    private Node test(Presence presence) {
        if (presence instanceof Presence.NotNull value) {
            return Operation.test(Operator.IS_NOT_NULL, column(value.column()));
        }
        if (presence instanceof Presence.All all) {
            return Operation.allOf(Lists.map(all.tests(), this::test));
        }
        List<Node> any = Lists.map(((Presence.Any) presence).tests(), this::test);
        return any.contains(Skipped.CONDITION)
                ? Skipped.CONDITION
                : Operation.chain(Operator.OR, ValueType.BOOLEAN, any);
    }
}
