package dev.rowloom.internal.write;

import dev.rowloom.DatabaseException;
import dev.rowloom.FailureKind;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.ConstraintColumns;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.statement.StatementKind;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells which columns a broken constraint is about, so that a client can be told which of its fields is at fault. */
public final class BrokenConstraints {

    private BrokenConstraints() {}

    /**
     * Returns those of some columns that a failed write of their table has broken a constraint on, as far as that is known.
     *
     * @param rows the values that the write gave each row
     */
    public static List<Column> columnsOf(
            Writer writer,
            DatabaseException failure,
            TableRef table,
            Collection<Column> columns,
            List<Map<Column, Node>> rows) {
        StoredTable stored;
        try {
            stored = writer.factsOf(WriteNode.of(StatementKind.UPDATE, table));
        } catch (RuntimeException unavailable) {
            failure.addSuppressed(unavailable);
            return List.of();
        }
        List<String> named = ConstraintColumns.of(failure.getCause(), stored);
        List<String> names = named.isEmpty() && stored != null ? inferred(failure.kind(), stored, rows) : named;
        return names.stream()
                .flatMap(name -> columns.stream().filter(column -> isNamed(column, name)))
                .toList();
    }

    /** Returns what a client is told of a field. */
    public static String problemOf(FailureKind kind) {
        return switch (kind) {
            case DUPLICATE_KEY -> "It must be unique, and another object has the same.";
            case FOREIGN_KEY -> "It refers to an object that does not exist.";
            case NOT_NULL -> "It is required.";
            case CHECK -> "It is against a rule of the database.";
            default -> "It is too long, or out of range.";
        };
    }

    /** PostgreSQL does not say which text is too long, nor SQLite which foreign key is broken. */
    private static List<String> inferred(FailureKind kind, StoredTable table, List<Map<Column, Node>> rows) {
        Set<String> tooLong = new LinkedHashSet<>();
        Set<String> written = new HashSet<>();
        for (Map<Column, Node> row : rows) {
            row.forEach((column, value) -> {
                StoredColumn stored = table.column(column.name());
                if (stored != null && value instanceof Value given && given.stored() != null) {
                    written.add(stored.name());
                    if (stored.kind() == Kind.STRING
                            && given.stored() instanceof String text
                            && !stored.mayBeLonger(text.codePointCount(0, text.length()) - 1L)) {
                        tooLong.add(stored.name());
                    }
                }
            });
        }
        if (kind == FailureKind.INVALID_VALUE) {
            return List.copyOf(written.size() == 1 ? written : tooLong);
        }
        if (kind != FailureKind.FOREIGN_KEY) {
            return List.of();
        }
        List<StoredTable.ForeignKey> keys = table.foreignKeys().stream()
                .filter(key -> !Collections.disjoint(key.columns(), written))
                .toList();
        return keys.size() == 1 ? keys.get(0).columns() : List.of();
    }

    private static boolean isNamed(Column column, String name) {
        return Names.folded(column.name()).equals(Names.folded(name));
    }
}
