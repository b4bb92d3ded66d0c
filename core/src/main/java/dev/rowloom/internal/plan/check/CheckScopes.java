package dev.rowloom.internal.plan.check;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.plan.support.Scope;
import dev.rowloom.internal.plan.support.ScopedRewriter;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ConstantRows;
import dev.rowloom.internal.tree.Definitions;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Refuses a table that is not in scope, a join with no condition, and a clash of names. */
final class CheckScopes extends ScopedRewriter {

    @Override
    public Node node(Node node) {
        if (node instanceof Column column) {
            requireInScope(column.table(), "The column " + column);
            if (scope().get(column.table()).join().source().customization() instanceof ConstantRows rows
                    && !rows.columns().contains(column.name())) {
                throw new QueryDefinitionException("The constant rows of " + column.table() + " have no "
                        + column.name() + ". Give their records that component.");
            }
        } else if (node instanceof TableMention mention) {
            requireInScope(mention.table(), "The table " + mention.table());
        }
        return super.node(node);
    }

    @Override
    public SelectNode select(SelectNode select) {
        Set<TableRef> tables = new HashSet<>();
        Set<String> names = new HashSet<>();
        for (JoinNode join : select.rows().joins()) {
            TableRef table = join.table();
            if (!tables.add(table)
                    || (Aliases.isChosenByUser(table) && !names.add(Names.folded(Aliases.natural(table))))) {
                throw underOneName(table);
            }
            if (join.type().hasCondition() && join.on() == Skipped.CONDITION) {
                throw new QueryDefinitionException(
                        "The join of " + table + " has no condition, or all its conditions were skipped."
                                + " Call on(..) after the join; trueWhenNoValue() makes a skipped condition match every row.");
            }
        }
        Relation first = select.mainTable().relation();
        if (first != null && tables.contains(first.owner())) {
            throw new QueryDefinitionException(
                    "It selects from the relation " + select.mainTable() + " and also joins " + first.owner()
                            + ", which would hide the owner in the query around it. Give the joined table an alias with as(\"..\").");
        }
        if (first != null && select.rows().hasRightOrFullJoin()) {
            throw new QueryDefinitionException(
                    "It selects from the relation " + select.mainTable()
                            + ", whose condition would drop the unmatched rows of its right or full join. Select from the other table, and join the relation.");
        }
        return super.select(select);
    }

    private void requireInScope(TableRef table, String subject) {
        if (scope().find(table) == null) {
            throw new QueryDefinitionException(subject + " is not in scope. " + remedy(table));
        }
        for (TableRef step = table;
                step != null;
                step = step.relation() == null ? null : step.relation().owner()) {
            Scope.Entry declared = scope().find(step);
            if (declared != null && !serves(declared.join().table(), step)) {
                throw underOneName(step);
            }
        }
    }

    /** A customized table also serves for the plain one, so that a constant projection can be used with a hint. */
    private static boolean serves(TableRef declared, TableRef used) {
        boolean plain = used.relation() == null && used.query() == null && used.customization() == null;
        return plain || Definitions.same(declared, used);
    }

    private String remedy(TableRef table) {
        List<TableRef> visible = scope().tables();
        String available = visible.isEmpty() ? " No table is in scope there." : " In scope there: " + visible + ".";
        Relation relation = table.relation();
        if (relation == null) {
            return "If a relation leads to it, use that, as in TRACK.album().title, or in a list the function's parameter. Else select from "
                    + table + " or join it first; a subquery used as a table sees only its own tables,"
                    + " unless it is made by asTable(..) and joined by joinLateral(..)."
                    + available;
        }
        if (table.isToOne() && visible.contains(relation.owner())) {
            return "It is used before it is joined. Move the join of " + table + " up." + available;
        }
        return table.isToOne()
                ? "Its path starts at " + relation.owner() + ", which must be selected from or joined first."
                        + available
                : "A to-many relation multiplies rows, so join " + table
                        + " yourself, or read it with list(..), first(..) or count()." + available;
    }

    private static QueryDefinitionException underOneName(TableRef table) {
        return new QueryDefinitionException(
                "Two different tables or joins go by the name " + table + ". Give one an alias with as(\"..\").");
    }
}
