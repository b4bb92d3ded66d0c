package dev.rowloom.internal.tree;

/**
 * The step from one table to another. Its condition is on the target's {@link TableRef}.
 *
 * @param throughLinks whether the table between them is declared to be a link table, which a chain's is not
 */
public record Relation(TableRef owner, String name, Cardinality cardinality, boolean throughLinks) {

    public Relation(TableRef owner, String name, Cardinality cardinality) {
        this(owner, name, cardinality, false);
    }

    /** How many targets an owner has. */
    public enum Cardinality {
        BELONGS_TO,
        HAS_ONE,
        MANY
    }
}
