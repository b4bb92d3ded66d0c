package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Definitions;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the column of a derived table by the expression that its query selects. */
public final class DerivedColumns {
    private DerivedColumns() {}

    /** Finds the field that is this very expression, or else an equal one. */
    public static @Nullable Column find(TableRef table, Node wanted) {
        Column column = findInstance(table, wanted);
        Node plain = Marked.unwrap(wanted);
        return column != null ? column : only(table, wanted, field -> Definitions.same(Marked.unwrap(field), plain));
    }

    /** Finds only the field that is this very expression. */
    @SuppressWarnings("ReferenceEquality") // it tells param(0) for a depth from param(0) for a total
    public static @Nullable Column findInstance(TableRef table, Node wanted) {
        Column column = only(table, wanted, field -> field == wanted);
        Node plain = Marked.unwrap(wanted);
        return column != null ? column : only(table, wanted, field -> Marked.unwrap(field) == plain);
    }

    private static @Nullable Column only(TableRef table, Node wanted, Predicate<Node> matches) {
        List<Column> found = columns(table, wanted, matches);
        if (found.size() > 1 && hasSeveralArms(table)) {
            throw new QueryDefinitionException(
                    "A query that is combined or recursive selects one expression for the fields "
                            + String.join(" and ", Lists.map(found, Column::name))
                            + " in its first arm, so it is not clear which one is meant."
                            + " Give each a variable of its own, as with id and id.asRequired(), and name the field by that.");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    /** Returns the fields that match, or else those that pass a match on from one derived table inside. */
    private static List<Column> columns(TableRef table, Node wanted, Predicate<Node> matches) {
        List<SelectedField> fields =
                SelectedField.of(Objects.requireNonNull(table.query()).selection());
        List<Column> own = new ArrayList<>();
        List<Column> passedOn = new ArrayList<>();
        Map<TableRef, List<Column>> inside = new HashMap<>();
        Set<TableRef> passing = new HashSet<>();
        for (int i = 0; i < fields.size(); i++) {
            Node field = fields.get(i).node();
            Column column = Column.derived(table, fields.get(i).name(), wanted.type(), i);
            if (matches.test(field)) {
                own.add(column);
            } else if (Marked.unwrap(field) instanceof Column inner
                    && inner.position() != Column.STORED
                    && inside.computeIfAbsent(inner.table(), from -> columns(from, wanted, matches))
                            .contains(inner)) {
                passedOn.add(column);
                passing.add(inner.table());
            }
        }
        return !own.isEmpty() || passing.size() > 1 ? own : passedOn;
    }

    private static boolean hasSeveralArms(TableRef table) {
        SelectNode query = table.query();
        return table.identity().origin() == TableRef.Origin.RECURSION
                || (query != null
                        && (query.extras().combination() != null
                                || query.rows().tables().stream().anyMatch(DerivedColumns::hasSeveralArms)));
    }
}
