package dev.rowloom.internal.tree;

import java.util.List;

/**
 * Makes a query a set operation. Until late in planning its two arms stand in its {@code from}, as if they were joined,
 * so that each step takes them for derived tables. Then the query becomes its first arm, and the others follow it.
 */
public record Combination(SetOperator operator, boolean recursive, List<SelectNode> followers) {

    public Combination followedBy(List<SelectNode> arms) {
        return new Combination(operator, recursive, arms);
    }
}
