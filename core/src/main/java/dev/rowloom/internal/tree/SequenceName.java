package dev.rowloom.internal.tree;

import dev.rowloom.UnsupportedFeatureException;
import java.util.List;

/** The name of a sequence as it was declared, after that of its schema if it has one. */
public record SequenceName(List<String> parts) implements Node {

    public static UnsupportedFeatureException usedTwice() {
        return new UnsupportedFeatureException("nextValue() of one sequence is used twice for a row, or by a function"
                + " whose SQL repeats its operand, and engines differ on whether that takes two values."
                + " Select it first, and bind the result.");
    }

    @Override
    public void describe(Shape shape) {
        shape.token(this);
    }
}
