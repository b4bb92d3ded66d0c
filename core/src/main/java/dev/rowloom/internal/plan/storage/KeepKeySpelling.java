package dev.rowloom.internal.plan.storage;

import dev.rowloom.internal.dialect.StoredForm;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Conversion;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A unique index compares values as they are stored, so an upsert would pass a row that has its time in another spelling.
 * It is given that row's spelling, and then clashes with it.
 *
 * <pre>values (?)  ->  values (coalesce((select t.day from t where t.day is a spelling of ? limit 1), ?))</pre>
 */
final class KeepKeySpelling {
    private final WriteNode insert;
    private final List<Column> key;
    private final StoredForms forms;

    private KeepKeySpelling(WriteNode insert, List<Column> key, StoredForms forms) {
        this.insert = insert;
        this.key = key;
        this.forms = forms;
    }

    static WriteNode in(WriteNode write, StoredForms forms, DerivedTables derived) {
        Conflict conflict = write.clauses().conflict();
        if (conflict == null || !write.columns().containsAll(conflict.key())) {
            return write;
        }
        KeepKeySpelling step = new KeepKeySpelling(write, conflict.key(), forms);
        if (conflict.key().stream().allMatch(column -> step.testOf(column) == null)) {
            return write;
        }
        SelectNode query = write.clauses().rows();
        if (query != null) {
            SelectNode rows = derived.wrap(query, "an upsert from a query");
            return write.with(write.clauses()
                    .withQuery(
                            Subquery.rows(
                                    rows.selecting(step.spelled(rows.flat().nodes()))),
                            write.clauses().required()));
        }
        List<List<Node>> rows = Lists.map(write.rows(), step::spelled);
        return write.withAssignments(WriteNode.Assignment.of(Keys.assigned(write.columns(), rows.get(0))))
                .with(write.clauses().withRows(rows.subList(1, rows.size())));
    }

    private List<Node> spelled(List<Node> row) {
        List<Node> result = new ArrayList<>(row);
        for (Column column : key) {
            int place = insert.columns().indexOf(column);
            if (testOf(column) != null) {
                result.set(
                        place,
                        Operation.of(Operator.COALESCE, row.get(place).type(), stored(column, row), row.get(place)));
            }
        }
        return result;
    }

    private Node stored(Column wanted, List<Node> row) {
        TableRef table = insert.mainTable().plain().renamed("stored_row").copy();
        Rows same = Rows.from(SourceNode.of(table));
        for (Column column : key) {
            Node own = column.of(table);
            Node value = row.get(insert.columns().indexOf(column));
            String test = testOf(column);
            same = same.andWhere(
                    test == null
                            ? Operation.test(Operator.EQ, own, value)
                            : new Conversion(test, List.of(own, value), ValueType.BOOLEAN));
        }
        return Subquery.value(DerivedTables.query(same, List.of(wanted.of(table)))
                .withOrdering(new OrderAndLimit(List.of(), Literal.ONE, null)));
    }

    private @Nullable String testOf(Column column) {
        StoredForm form = forms.of(column);
        return form == null ? null : form.spelledAs();
    }
}
