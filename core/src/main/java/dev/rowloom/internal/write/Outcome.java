package dev.rowloom.internal.write;

import dev.rowloom.internal.tree.StatementClauses;
import java.util.function.Predicate;

/**
 * What is known of a change to a relation once its statements have run.
 *
 * @param changed whether it had anything to write
 * @param counted whether the database reported each row. A trigger that routes rows, or a view's, reports none
 * @param isStored reads whether the relation is as the change asked, with the extras that it is given
 */
public record Outcome(boolean changed, boolean counted, Predicate<StatementClauses> isStored) {

    /** Of a change that had nothing to do. */
    static final Outcome DONE = new Outcome(false, true, extras -> true);
}
