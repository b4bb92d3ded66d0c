package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;

/** The patterns of LIKE. */
public final class Patterns {

    private Patterns() {}

    /** Returns the pattern that matches a text literally, with anything before it, after it or both. */
    public static Node around(Node text, boolean before, boolean after) {
        List<Node> parts = new ArrayList<>(List.of(Operation.of(Operator.ESCAPE_LIKE, ValueType.STRING, text)));
        if (before) {
            parts.add(0, Literal.PERCENT);
        }
        if (after) {
            parts.add(Literal.PERCENT);
        }
        return new Operation(Operator.CONCAT, List.copyOf(parts), ValueType.STRING);
    }

    public static boolean endsInLoneEscape(String pattern) {
        return pattern.replace("\\\\", "").endsWith("\\");
    }
}
