package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.ValueType;

/** The functions of text that need more than one operator to be the same on every engine. */
final class Texts {

    /** No engine holds a longer text, and adding 1 to this overflows none. */
    private static final int LONGEST = Integer.MAX_VALUE - 1;

    private Texts() {}

    static Node index(int index) {
        if (index < 0) {
            throw new QueryDefinitionException("An index of substring(..) is " + index
                    + ", but must be 0 or more. To count from the end, subtract from length().");
        }
        return Values.of(Math.min(index, LONGEST), ValueType.INT);
    }

    /** Some engines would count a negative index from the end. */
    static Node index(Expr<Integer> index) {
        Node node = Unwrap.node(index);
        Expression.requireSameKind(ValueType.INT, node.type());
        Node narrow = Operation.of(Operator.TO_INT, ValueType.INT, node);
        return Operation.of(Operator.GREATEST, ValueType.INT, narrow, Literal.of(0));
    }

    static Node from(Node text, Node begin) {
        return Operation.of(Operator.DROP, ValueType.STRING, text, begin);
    }

    static Node between(Node text, Node begin, Node end) {
        return from(Operation.of(Operator.TAKE, ValueType.STRING, text, end), begin);
    }

    /** Where nothing is to be replaced, SQLite does not look whether the replacement is null. */
    static Node replaced(Node text, Node target, Node replacement) {
        Node replaced = Operation.of(Operator.REPLACE, ValueType.STRING, text, target, replacement);
        return Operation.of(Operator.UNLESS_NULL, ValueType.STRING, replacement, replaced);
    }

    /** Returns what a text lacks of a length. The engines' own padding would cut a longer one. */
    static Node padding(Node text, int length, String fill) {
        if (length < 0 || fill.codePointCount(0, fill.length()) != 1) {
            throw new QueryDefinitionException(
                    "padLeft(..) and padRight(..) need a length of 0 or more, and exactly one code point to fill with.");
        }
        Node missing = Operation.of(
                Operator.SUBTRACT,
                ValueType.INT,
                Values.of(length, ValueType.INT),
                Operation.of(Operator.LENGTH, ValueType.INT, text));
        return Operation.of(Operator.REPEAT, ValueType.STRING, Values.of(fill, ValueType.STRING), missing);
    }
}
