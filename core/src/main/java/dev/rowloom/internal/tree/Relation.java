package dev.rowloom.internal.tree;

/** The step from one table to another. Its condition is on the target's {@link TableRef}. */
public record Relation(TableRef owner, String name, Cardinality cardinality) {

    /** How many targets an owner has. */
    public enum Cardinality {
        BELONGS_TO,
        HAS_ONE,
        MANY
    }
}
