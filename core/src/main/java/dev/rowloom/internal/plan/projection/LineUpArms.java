package dev.rowloom.internal.plan.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.text.UniqueNames;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Combined;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Presence;
import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.Result;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SetOperator;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Gives a set operation its outputs, by matching what its two flattened arms read, field by field. One reading then
 * serves the rows of both, so they must make the same objects with the same functions.
 */
final class LineUpArms {

    private final PresenceFlags left;
    private final PresenceFlags right;
    private final List<Output> outputs;
    private final UniqueNames aliases;
    private final Object[] slots;

    private LineUpArms(PresenceFlags left, PresenceFlags right, Shape shape, Engine engine) {
        this.slots = shape.slots();
        this.left = left;
        this.right = right;
        this.outputs = new ArrayList<>(left.flat().outputs().stream()
                .filter(output -> !output.hidden())
                .toList());
        this.aliases = Aliases.beside(left.flat().outputs(), engine);
    }

    static Selection.Flat of(SelectNode combined, SetOperator operator, Shape shape, Engine engine) {
        List<PresenceFlags> arms = Lists.map(
                combined.rows().joins(),
                join -> new PresenceFlags(
                        join.table(),
                        Objects.requireNonNull(join.source().query()).flat()));
        LineUpArms lineUp = new LineUpArms(arms.get(0), arms.get(1), shape, engine);
        Result first = arms.get(0).flat().result();
        Result second = arms.get(1).flat().result();
        Reading reading = lineUp.merge(first.reading(), second.reading(), "");
        if (operator != SetOperator.UNION_ALL
                && lineUp.outputs.stream()
                        .anyMatch(output -> output.node().type().kind() == Kind.JSON)) {
            throw new QueryDefinitionException(
                    "The " + operator.sql()
                            + " cannot select JSON, since engines differ on when two documents are equal. Use unionAll(..), or leave it out.");
        }
        return new Selection.Flat(
                List.copyOf(lineUp.outputs),
                new Result(
                        reading,
                        presenceOf(reading),
                        first.optional() || second.optional(),
                        first.type(),
                        first.element()));
    }

    private Reading merge(Reading one, Reading other, String path) {
        if (one instanceof Reading.Guarded || other instanceof Reading.Guarded) {
            Reading inner = merge(unguarded(one), unguarded(other), path);
            outputs.add(new Output(
                    aliases.claim("_matched"), new Combined(left.of(one), right.of(other)), Nullness.ANYTIME, true));
            return new Reading.Guarded(
                    inner, new Presence.NotNull(outputs.size() - 1), !mayBeAbsent(one) && !mayBeAbsent(other));
        }
        if (one instanceof Reading.Cell a && other instanceof Reading.Cell b) {
            return cell(a, b, path);
        }
        if (one instanceof Reading.Assembled a && other instanceof Reading.Assembled b) {
            return object(a, b, path);
        }
        if (one instanceof Reading.InOptional a && other instanceof Reading.InOptional b) {
            return new Reading.InOptional(merge(a.inner(), b.inner(), path));
        }
        if (one instanceof Reading.Mapped a
                && other instanceof Reading.Mapped b
                && a.functionSlot() == b.functionSlot()) {
            return new Reading.Mapped(merge(a.inner(), b.inner(), path), a.functionSlot());
        }
        throw mismatch(
                path,
                "is made in different ways. Give both the same kind of object, and for map(..) the same function instance");
    }

    private Reading cell(Reading.Cell one, Reading.Cell other, String path) {
        Column first = left.column(one.column());
        Column second = right.column(other.column());
        boolean sameValues = one.adapterSlot() == other.adapterSlot() || (keepsValue(one) && keepsValue(other));
        if (!first.type().isStoredAs(second.type()) || !sameValues) {
            throw mismatch(
                    path,
                    "has different types. Give both the same SqlType, which if it is adapted must be one constant");
        }
        Output own = outputs.get(one.column());
        boolean never = own.nullness().level() == Nullness.Level.NEVER
                && right.flat().outputs().get(other.column()).nullness().level() == Nullness.Level.NEVER;
        outputs.set(
                one.column(),
                new Output(own.alias(), new Combined(first, second), never ? Nullness.NEVER : Nullness.ANYTIME, false));
        int adapter = one.adapterSlot() == Reading.NO_SLOT ? other.adapterSlot() : one.adapterSlot();
        return new Reading.Cell(one.column(), adapter, one.required() && other.required());
    }

    /** A function's class is a part of the shape, so a plan may depend on it. */
    private boolean keepsValue(Reading.Cell cell) {
        return cell.adapterSlot() == Reading.NO_SLOT || slots[cell.adapterSlot()] instanceof Adapter.Rescaling;
    }

    private Reading object(Reading.Assembled one, Reading.Assembled other, String path) {
        Target target = one.target();
        List<String> names = Lists.map(target.components(), Target.Component::name);
        List<String> others = Lists.map(other.target().components(), Target.Component::name);
        boolean named = target.named() && other.target().named();
        if (named ? target.type() != other.target().type() : one.functionSlot() != other.functionSlot()) {
            throw mismatch(path, "is made in different ways. Give both the same record, or the same function instance");
        }
        if (!Set.copyOf(names).equals(Set.copyOf(others))) {
            throw mismatch(
                    path, "has the fields " + names + " in one and " + others + " in the other. Give both the same");
        }
        List<Reading> fields = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            fields.add(
                    merge(one.fields().get(i), other.fields().get(others.indexOf(names.get(i))), target.path(path, i)));
        }
        return new Reading.Assembled(target, one.functionSlot(), List.copyOf(fields));
    }

    private static Reading unguarded(Reading reading) {
        return reading instanceof Reading.Guarded guarded ? unguarded(guarded.inner()) : reading;
    }

    private static boolean mayBeAbsent(Reading reading) {
        return reading instanceof Reading.Guarded guarded && !guarded.required();
    }

    private static Presence presenceOf(Reading reading) {
        if (reading instanceof Reading.Mapped mapped) {
            return presenceOf(mapped.inner());
        }
        if (reading instanceof Reading.InOptional optional) {
            return presenceOf(optional.inner());
        }
        if (reading instanceof Reading.Guarded guarded && !guarded.required()) {
            return guarded.presence();
        }
        return reading instanceof Reading.Cell cell && !cell.required()
                ? new Presence.NotNull(cell.column())
                : Presence.ALWAYS;
    }

    private static QueryDefinitionException mismatch(String path, String problem) {
        return new QueryDefinitionException("In two queries that are combined, "
                + (path.isEmpty() ? "the result" : "the field \"" + path + "\"") + " " + problem + ".");
    }
}
