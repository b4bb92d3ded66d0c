package dev.rowloom.internal.tree;

import java.util.List;

/** The conditions that the required lists of a projection put on the rows that select it. */
public final class Requirements {

    private Requirements() {}

    public static SelectNode applied(SelectNode query) {
        Node required = of(query.selection());
        return required == Skipped.CONDITION
                ? query
                : query.withRows(query.rows().andWhere(required));
    }

    public static Node of(Selection selection) {
        Node all = selection instanceof Selection.Noted noted && noted.note() instanceof Note.Requirement requirement
                ? requirement.condition()
                : Skipped.CONDITION;
        // What is read from a first row has already narrowed the candidates for that row.
        for (Selection part : selection instanceof Selection.IfMatched ? List.<Selection>of() : selection.parts()) {
            all = Operation.and(all, of(part));
        }
        return all;
    }
}
