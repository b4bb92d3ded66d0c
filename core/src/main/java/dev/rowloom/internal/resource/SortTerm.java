package dev.rowloom.internal.resource;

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
        return new Sort(key, descending ? Sort.Direction.DESC : Sort.Direction.UNSTATED);
    }
}
