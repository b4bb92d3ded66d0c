package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Document;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a query selects. */
public sealed interface Selection {

    /** Returns what a query selects if only the existence of its rows matters. */
    static Selection one() {
        return new Leaf(Literal.ONE);
    }

    /** Returns values as one object, which is read as an ordered map. */
    static Selection row(List<? extends Selection> values) {
        List<String> names = IntStream.rangeClosed(1, values.size())
                .mapToObj(number -> "c" + number)
                .toList();
        return new Composite(Target.map(names), null, List.copyOf(values), null);
    }

    void describe(Shape shape);

    Selection rewrite(Rewriter rewriter);

    /** Returns the selections directly inside this one. Those of a list's element belong to its own query. */
    default List<Selection> parts() {
        return List.of();
    }

    /** Returns the expression, if this reads only one and makes no object of it. */
    default @Nullable Node value() {
        if (this instanceof Wrapped || this instanceof Noted) {
            return parts().get(0).value();
        }
        return this instanceof Leaf leaf ? leaf.node() : null;
    }

    /** One expression. The adapter is kept beside it, because planning drops it from values. */
    record Leaf(Node node, @Nullable Adapter adapter) implements Selection {

        public Leaf(Node node) {
            this(node, node.type().adapter());
        }

        /** Returns the class of the elements, if it reads a list of them, and else {@code Object}. */
        public Class<?> elementType() {
            if (adapter != null && adapter.read() instanceof Document.Reader document) {
                return document.elementType();
            }
            ValueType element = node.type().element();
            return element == null || (adapter != null && adapter.javaType() != List.class)
                    ? Object.class
                    : element.javaType();
        }

        @Override
        public void describe(Shape shape) {
            shape.token(adapter == null ? Leaf.class : Adapter.class);
            if (adapter != null) {
                shape.token(adapter.javaType());
                shape.token(elementType());
                shape.function(adapter.read());
            }
            node.describe(shape);
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            return new Leaf(rewriter.node(node), adapter);
        }
    }

    /**
     * An object.
     *
     * @param function the constructor reference, for {@link Target.Style#FUNCTION}, or the {@link Presenter} of a map
     * @param rowOf a {@link TableMention}, if the object exists exactly when that table's row does
     * @param unpicked fields that are not read, but still decide whether the object exists
     */
    record Composite(
            Target target,
            @Nullable Object function,
            List<Selection> fields,
            @Nullable Node rowOf,
            List<Selection> unpicked)
            implements Selection {

        public Composite(Target target, @Nullable Object function, List<Selection> fields, @Nullable Node rowOf) {
            this(target, function, fields, rowOf, List.of());
        }

        /** Tells whether planning needs a field to decide when the object is null. */
        public boolean canBeDecidedBy(Selection field) {
            return rowOf == null || Marked.isRequiredInOptionalObject(field.value());
        }

        @Override
        public void describe(Shape shape) {
            target.describe(shape);
            if (function != null) {
                shape.function(function);
            }
            shape.optional(rowOf);
            for (int i = 0; i < fields.size(); i++) {
                fields.get(i).describe(shape);
            }
            shape.number(unpicked.size());
            for (int i = 0; i < unpicked.size(); i++) {
                unpicked.get(i).describe(shape);
            }
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            List<Selection> rewritten = Lists.map(fields, field -> field.rewrite(rewriter));
            return new Composite(
                    target,
                    function,
                    rewritten,
                    rewriter.optional(rowOf),
                    Lists.map(unpicked, field -> field.rewrite(rewriter)));
        }

        @Override
        public List<Selection> parts() {
            return fields;
        }
    }

    /** A selection with a step that happens in Java. */
    record Wrapped(Selection inner, Step step, @Nullable Object function) implements Selection {

        /** The step. */
        public enum Step {
            MAP,
            TO_OPTIONAL,
            REQUIRE
        }

        @Override
        public void describe(Shape shape) {
            shape.token(step);
            if (function != null) {
                shape.function(function);
            }
            inner.describe(shape);
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            return new Wrapped(inner.rewrite(rewriter), step, function);
        }

        @Override
        public List<Selection> parts() {
            return List.of(inner);
        }
    }

    /** A selection that is read if a table has a row, and is otherwise null, or an error if it is required. */
    record IfMatched(Selection inner, TableMention row, boolean required) implements Selection {
        @Override
        public void describe(Shape shape) {
            shape.token(IfMatched.class);
            shape.token(required);
            row.describe(shape);
            inner.describe(shape);
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            TableMention mention = (TableMention) rewriter.node(row);
            return new IfMatched(inner.rewrite(rewriter), mention, required);
        }

        @Override
        public List<Selection> parts() {
            return List.of(inner);
        }
    }

    /** A selection that is read if a flag has a value, whatever its own fields say, and is otherwise null. */
    record IfFlagged(Selection inner, Node flag) implements Selection {
        @Override
        public void describe(Shape shape) {
            shape.token(IfFlagged.class);
            flag.describe(shape);
            inner.describe(shape);
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            return new IfFlagged(inner.rewrite(rewriter), rewriter.node(flag));
        }

        @Override
        public List<Selection> parts() {
            return List.of(inner);
        }
    }

    /** A selection with a note, which is no part of its shape and which any rewriting drops. */
    record Noted(Selection inner, Note note) implements Selection {
        @Override
        public void describe(Shape shape) {
            inner.describe(shape);
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            return inner.rewrite(rewriter);
        }

        @Override
        public List<Selection> parts() {
            return List.of(inner);
        }
    }

    /** The whole projection of a derived table. */
    record DerivedRow(TableMention mention) implements Selection {

        @Override
        public void describe(Shape shape) {
            shape.token(DerivedRow.class);
            mention.describe(shape);
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            return new DerivedRow((TableMention) rewriter.node(mention));
        }
    }

    /** A projection after planning: the columns of the SQL, and how a row of them is read. */
    record Flat(List<Output> outputs, Result result) implements Selection {

        public List<Node> nodes() {
            return Lists.map(outputs, Output::node);
        }

        public Flat with(List<Output> other) {
            return new Flat(other, result);
        }

        /** Returns the selection of a query that planning made, whose rows are never read. */
        public static Flat unread(List<Output> outputs) {
            return new Flat(
                    outputs,
                    new Result(new Reading.Cell(0, Reading.NO_SLOT, false), Presence.ALWAYS, true, Object.class));
        }

        @Override
        public void describe(Shape shape) {
            throw new IllegalStateException("A planned selection has no shape");
        }

        @Override
        public Selection rewrite(Rewriter rewriter) {
            return with(Lists.map(outputs, output -> output.withNode(rewriter.node(output.node()))));
        }
    }
}
