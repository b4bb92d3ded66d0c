package dev.rowloom.internal.resource.definition;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.resource.read.Parameters;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SortItem;
import java.util.List;

/** One key of a sort as JSON:API writes it: a dotted path, after a minus sign if it descends. */
public record SortTerm(String path, boolean descending) {

    public static List<SortTerm> parse(String sort) {
        return Lists.map(
                Parameters.items(sort),
                term -> term.startsWith("-") ? new SortTerm(term.substring(1), true) : new SortTerm(term, false));
    }

    public SortItem by(Node key) {
        SortItem sort = new SortItem(key, descending ? SortItem.Direction.DESC : SortItem.Direction.UNSTATED);
        // A client cannot say where nulls go. They sort lowest, since MySQL has no index for the other way.
        boolean required = key instanceof Column column
                && !column.type().optional()
                && !column.table().isToOne();
        return required ? sort : sort.withNulls(descending ? SortItem.NullPlace.LAST : SortItem.NullPlace.FIRST);
    }
}
