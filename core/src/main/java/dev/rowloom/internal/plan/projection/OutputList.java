package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.MatchColumns;
import dev.rowloom.internal.plan.support.Nullability;
import dev.rowloom.internal.plan.support.Scope;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.text.UniqueNames;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Result;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** The outputs of one query: its fields, then the hidden columns that tell whether a joined row exists. */
final class OutputList {

    private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\d_.]|[^\\x00-\\uFFFF]");

    private final List<Output> outputs = new ArrayList<>();

    private final UniqueNames aliases;
    private final Scope scope;
    private final MatchTests matches;
    private final boolean grouped;
    private final Nullability nullability;
    private final BitSet unpicked = new BitSet();

    OutputList(SelectNode select, List<SelectedField> fields, MatchTests matches) {
        this.matches = matches;
        this.aliases = new UniqueNames(matches.engine().maxAliasBytes());
        // SQLite renames a derived column that is called so.
        List.of("true", "false").forEach(aliases::reserve);
        this.scope = matches.scope();
        this.grouped = Trees.isGrouped(select, Lists.map(fields, SelectedField::node));
        this.nullability = new Nullability(scope, !select.rows().groupBy().isEmpty());
        for (SelectedField field : fields) {
            // A field's name can be a user's text. Outside a derived table, the alias goes into a cursor's hash.
            String alias = aliases.claim(UNSAFE.matcher(field.cursorName()).replaceAll("_"));
            outputs.add(new Output(alias, field.node(), nullability.of(field.node()), false));
        }
    }

    MatchTests matches() {
        return matches;
    }

    Output get(int column) {
        return outputs.get(column);
    }

    /** Adds expressions that may be needed to tell whether an object exists, and returns the column of the first. */
    int addUnpicked(List<Node> nodes) {
        int start = outputs.size();
        nodes.forEach(node -> outputs.add(new Output("", node, nullability.of(node), true)));
        unpicked.set(start, outputs.size());
        return start;
    }

    /** Returns the outputs. Of an unpicked one only a flag stays, if the result tests it. */
    Selection.Flat with(Result result) {
        BitSet tested = new BitSet();
        result.moved(column -> {
            tested.set(column);
            return column;
        });
        List<Output> kept = new ArrayList<>();
        int[] places = new int[outputs.size()];
        for (int i = 0; i < places.length; i++) {
            places[i] = kept.size();
            if (!unpicked.get(i)) {
                kept.add(outputs.get(i));
            } else if (tested.get(i)) {
                kept.add(new Output(
                        aliases.claim("_matched"),
                        MatchColumns.flag(outputs.get(i).node(), false),
                        Nullness.ANYTIME,
                        true));
            }
        }
        return new Selection.Flat(List.copyOf(kept), result.moved(column -> places[column]));
    }

    /** Returns a column that has a value exactly when an outer-joined table has a row, and adds one if need be. */
    int matchColumnOf(TableRef table) {
        for (Column matchColumn : MatchColumns.of(scope.get(table).join(), matches.facts())) {
            int selected = indexOf(matchColumn);
            if (selected >= 0) {
                return selected;
            }
        }
        for (int i = 0; i < outputs.size(); i++) {
            if (outputs.get(i).node() instanceof Column column
                    && column.table().equals(table)
                    && column.position() == Column.STORED
                    && matches.facts().isNeverNull(column)) {
                return i;
            }
        }
        return flagOf(matches.matchColumnOf(table));
    }

    /** Adds a hidden output that is null exactly when the value is. It splits no group and no distinct row further. */
    int flagOf(Node value) {
        Node node = MatchColumns.flag(value, grouped);
        int known = indexOf(node);
        if (known >= 0) {
            return known;
        }
        outputs.add(new Output(aliases.claim("_matched"), node, Nullness.ANYTIME, true));
        return outputs.size() - 1;
    }

    private int indexOf(Node node) {
        for (int i = 0; i < outputs.size(); i++) {
            if (outputs.get(i).node().equals(node)) {
                return i;
            }
        }
        return -1;
    }
}
