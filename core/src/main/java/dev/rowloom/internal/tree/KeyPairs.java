package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns that a relation's condition equates, place by place: a foreign key, and what it refers to. */
public record KeyPairs(List<Column> foreign, List<Column> referenced) {

    /** Returns null unless the condition is nothing but equalities between columns of the two tables. */
    public static @Nullable KeyPairs of(Node condition, TableRef holder, TableRef referenced) {
        List<Column> own = new ArrayList<>();
        List<Column> other = new ArrayList<>();
        for (Node part : Operation.conjuncts(condition)) {
            Column foreign = equated(part, holder);
            Column key = equated(part, referenced);
            if (foreign == null || key == null) {
                return null;
            }
            own.add(foreign);
            other.add(key);
        }
        return own.isEmpty() ? null : new KeyPairs(List.copyOf(own), List.copyOf(other));
    }

    /** Returns the column of a table that a condition equates with something, or null. */
    public static @Nullable Column equated(Node condition, TableRef table) {
        if (condition instanceof Operation test && test.operator() == Operator.EQ) {
            for (Node side : test.operands()) {
                if (side instanceof Column column && column.table().equals(table)) {
                    return column;
                }
            }
        }
        return null;
    }

    /** Returns the columns to set to null to cut the link. The others, such as a tenant, are shared with other keys. */
    public List<Column> clearable() {
        return foreign.stream().filter(column -> column.type().optional()).toList();
    }
}
