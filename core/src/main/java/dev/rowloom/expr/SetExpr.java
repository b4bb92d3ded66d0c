package dev.rowloom.expr;

import java.util.Set;

/**
 * A {@code set} of MySQL's or MariaDB's. Two are equal if they have the same labels.
 *
 * <p>Only Rowloom implements it.
 */
public interface SetExpr extends Expr<Set<String>> {

    /** Tests that it has the label. */
    Condition contains(String label);
}
