package dev.rowloom.internal.plan.check;

import dev.rowloom.internal.plan.support.Phase;

/**
 * Refuses what no engine could run, and changes nothing. Afterwards every column is in scope, and aggregates and window functions
 * stand where SQL allows them. A check that needs a later form of the tree is in that phase.
 */
public final class CheckPhase {

    private CheckPhase() {}

    public static Phase of() {
        return new Phase().then(new CheckScopes()).then(new CheckAggregates()).then(new CheckWindows());
    }
}
