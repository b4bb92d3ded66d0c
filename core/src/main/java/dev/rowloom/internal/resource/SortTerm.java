package dev.rowloom.internal.resource;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Sort;
import java.util.List;

/** One key of a sort as JSON:API writes it: a dotted path, after a minus sign if it descends. */
public record SortTerm(String path, boolean descending) {

    static List<SortTerm> parse(String sort) {
        return Lists.map(
                Parameters.items(sort),
                term -> term.startsWith("-") ? new SortTerm(term.substring(1), true) : new SortTerm(term, false));
    }

    Sort by(Node key) {
        Sort sort = new Sort(key, descending ? Sort.Direction.DESC : Sort.Direction.UNSTATED);
        // A client cannot say where nulls go. They sort lowest, since MySQL has no index for the other way.
        boolean required = key instanceof Column column
                && !column.type().optional()
                && !column.table().isToOne();
        return required ? sort : sort.withNulls(descending ? Sort.NullPlace.LAST : Sort.NullPlace.FIRST);
    }
}
