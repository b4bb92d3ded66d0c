package dev.rowloom.internal.tree;

import dev.rowloom.statement.StatementKind;
import java.util.Locale;

/** A whole statement. */
public sealed interface StatementNode permits CallNode, SelectNode, WriteNode {

    StatementKind kind();

    TableRef mainTable();

    StatementClauses extras();

    StatementNode withExtras(StatementClauses other);

    void describe(Shape shape);

    /** Returns the name that the user gave, or else the kind and the main table. */
    default String name() {
        String given = extras().name();
        return given != null
                ? given
                : kind().name().toLowerCase(Locale.ROOT) + " " + mainTable().qualifiedName();
    }
}
