package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The unique key of an upsert.
 *
 * @param sql how the engine is told the index, once planning has found one that its columns alone do not name
 * @param nullsEqual whether planning has found that the index is {@code nulls not distinct}
 */
public record ConflictKey(List<Term> terms, @Nullable String sql, boolean nullsEqual) {

    /**
     * A column, or an expression. The catalog has the expression's exact SQL, so this only needs to tell it from others.
     *
     * @param functions the names of those that it is known to apply, the outermost first
     */
    public record Term(List<Column> columns, boolean isExpression, List<String> functions) {

        private static final Set<Operator> NAMED =
                EnumSet.of(Operator.LOWER, Operator.UPPER, Operator.TRIM, Operator.COALESCE, Operator.ABS);

        public static Term of(Node node) {
            Set<Column> columns = new LinkedHashSet<>();
            List<String> functions = new ArrayList<>();
            new Rewriter() {
                @Override
                public Node node(Node part) {
                    if (part instanceof Column column) {
                        columns.add(column);
                    } else if (part instanceof Operation call && NAMED.contains(call.operator())) {
                        functions.add(call.operator().name().toLowerCase(Locale.ROOT));
                    }
                    return super.node(part);
                }
            }.node(node);
            return new Term(List.copyOf(columns), !(Marked.unwrap(node) instanceof Column), List.copyOf(functions));
        }

        @Override
        public String toString() {
            String names = columns.stream().map(Column::toString).collect(Collectors.joining(", "));
            return !isExpression
                    ? names
                    : (functions.isEmpty() ? "an expression" : String.join(" of ", functions)) + " of " + names;
        }
    }

    public static ConflictKey of(List<? extends Node> parts) {
        return new ConflictKey(Lists.map(parts, Term::of), null, false);
    }

    /** Returns each column that it reads. */
    public List<Column> columns() {
        return terms.stream().flatMap(term -> term.columns.stream()).distinct().toList();
    }

    /** Tells whether a column is a part of it as it is, so that a row which clashes has the same value there. */
    public boolean hasPlain(Column column) {
        return terms.stream().anyMatch(term -> !term.isExpression && term.columns.contains(column));
    }

    public boolean hasExpression() {
        return terms.stream().anyMatch(Term::isExpression);
    }

    void describe(Shape shape) {
        shape.number(terms.size());
        for (Term term : terms) {
            shape.nodes(List.copyOf(term.columns));
            shape.token(term.isExpression);
            shape.token(term.functions);
        }
    }
}
