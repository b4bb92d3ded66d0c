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
        List<Selection> parts = selection instanceof Selection.IfMatched ? List.of() : selection.parts();
        for (int i = 0; i < parts.size(); i++) {
            if (!(parts.get(i) instanceof Selection.Leaf)) {
                all = Operation.and(all, of(parts.get(i)));
            }
        }
        return all;
    }
}
