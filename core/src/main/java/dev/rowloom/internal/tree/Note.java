package dev.rowloom.internal.tree;

/** What a projection tells the query that selects it, or a request. Planning never sees one. */
public interface Note {

    /** A condition on the rows of the query, or the elements of the list, that selects the projection. */
    record Requirement(Node condition) implements Note {}
}
