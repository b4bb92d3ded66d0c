package dev.rowloom.internal.write;

import java.util.function.Predicate;

/**
 * What is known of a change to a relation once its statements have run.
 *
 * @param counted whether the database reported each row. A trigger that routes rows, or a view's, reports none
 * @param isStored reads whether the relation is as the change asked, with the reads of the parent that it is given
 */
record Outcome(boolean counted, Predicate<Parent> isStored) {

    /** Of a change that had nothing to do. */
    static final Outcome DONE = new Outcome(true, parent -> true);
}
