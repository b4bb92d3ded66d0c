package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.List;

/**
 * SQL that planning puts around values because of how a column is stored. Unlike a fragment it is known to be a plain
 * function of its operands.
 *
 * @param template one that needs no brackets around it
 */
public record Conversion(String template, List<Node> operands, ValueType type) implements Node {

    public static Conversion of(String template, Node value) {
        return new Conversion(template, List.of(value), value.type());
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new Conversion(template, rewriter.nodes(operands), type);
    }
}
