package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression with a statement about its nulls. The mark does not change its SQL.
 *
 * @param arguments for {@link Mark#FOLLOWS_ARGUMENTS}
 */
public record Marked(Node inner, Mark mark, List<Node> arguments) implements Node {

    /** What is stated. */
    public enum Mark {
        REQUIRED,
        OPTIONAL,
        REQUIRED_IN_OPTIONAL_OBJECT,
        /** It can also be null if one of the arguments can. */
        FOLLOWS_ARGUMENTS
    }

    public Marked(Node inner, Mark mark) {
        this(inner, mark, List.of());
    }

    public static Node unwrap(Node node) {
        return node instanceof Marked marked ? unwrap(marked.inner) : node;
    }

    public static boolean isRequiredInOptionalObject(@Nullable Node node) {
        return node instanceof Marked marked && marked.mark == Mark.REQUIRED_IN_OPTIONAL_OBJECT;
    }

    @Override
    public ValueType type() {
        return inner.type();
    }

    @Override
    public void describe(Shape shape) {
        shape.token(mark);
        inner.describe(shape);
        shape.nodes(arguments);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new Marked(rewriter.node(inner), mark, rewriter.nodes(arguments));
    }
}
