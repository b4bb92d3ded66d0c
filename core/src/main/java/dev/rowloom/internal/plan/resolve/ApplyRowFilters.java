package dev.rowloom.internal.plan.resolve;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.filter.RowConditions;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.ReplaceTables;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SourcePart;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableDeclaration;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Adds the row filters' conditions wherever a table is declared, once all paths have been joined.
 *
 * <pre>from a left join b on b.id = a.b  ->  from a left join b on b.id = a.b and b.tenant = ? where a.tenant = ?</pre>
 */
final class ApplyRowFilters extends Rewriter {

    private static final List<String> SUBQUERY = List.of("(select ", ".* from ", " where ", ") ", "");

    private static final Pattern OPENS_TABLES = Pattern.compile("(?i)\\b(?:from|join|table|using|apply)\\b");

    private final RowConditions filters;
    private final UnaryOperator<Node> earlierSteps;
    private final Map<RowRule, FilterCondition> prepared = new HashMap<>();
    private final Map<TableRef, TableRef> wrapped = new HashMap<>();
    private final UnfilteredTables unfiltered;

    /** The subqueries in the place of a table that have a filtered one inside. */
    private final Set<TableRef> filteredInside = new HashSet<>();

    private List<RowRule> exempt = List.of();
    private int placed;

    ApplyRowFilters(RowConditions filters, Engine engine, SchemaFacts facts, UnaryOperator<Node> earlierSteps) {
        this.unfiltered = new UnfilteredTables(filters, engine, facts);
        this.filters = filters;
        this.earlierSteps = earlierSteps;
    }

    @Override
    public SelectNode select(SelectNode original) {
        return within(original.extras(), () -> {
            SelectNode select = super.select(original);
            Rows rows = select.rows();
            List<JoinNode> joins = new ArrayList<>(rows.joins());
            for (int i = 0; i < joins.size(); i++) {
                JoinNode join = joins.get(i);
                boolean written = i == 0 && select.extras().exemption().writtenRows();
                List<RowRule> rules = rulesOf(join.source(), written);
                if (!rules.isEmpty() || filteredInside.contains(join.table())) {
                    // An inner join removes the rows whose match is hidden, whether or not its table is read.
                    join = join.withOptional(join.optional() && join.type().isLeft());
                    joins.set(i, join);
                }
                if (rules.isEmpty()) {
                    continue;
                }
                // No condition of an outer join removes the rows of a side that it keeps.
                if (join.type().keepsUnmatchedRight() || (i == 0 && rows.hasRightOrFullJoin())) {
                    joins.set(i, join.withSource(asSubquery(join.source(), rules)));
                } else if (i == 0) {
                    rows = rows.andWhere(conditionOn(join.table(), rules));
                } else {
                    joins.set(i, narrowed(join, conditionOn(join.table(), rules)));
                }
            }
            return select.withRows(rows.withJoins(List.copyOf(joins)));
        });
    }

    @Override
    public WriteNode write(WriteNode original) {
        return within(original.extras(), () -> {
            // What a write returns is its own rows, and is no query of the table.
            SelectNode returning = original.clauses().returning();
            WriteNode rewritten = super.write(original.with(original.clauses().returning(null)));
            WriteNode write = rewritten.with(rewritten
                    .clauses()
                    .returning(
                            returning == null
                                    ? null
                                    : returning.withSelection(
                                            returning.selection().rewrite(this))));
            List<RowRule> rules = rulesOf(write.joins().get(0).source(), false);
            Conflict conflict = write.clauses().conflict();
            if (write.kind() != StatementKind.INSERT) {
                return write.andWhere(conditionOn(write.mainTable(), rules));
            }
            return conflict == null || conflict.assignments().isEmpty()
                    ? write
                    : write.with(write.clauses().with(conflict.onlyOf(conditionOn(write.mainTable(), rules))));
        });
    }

    @Override
    public SourceNode source(SourceNode source) {
        unfiltered.requireRule(source.table(), exempt);
        int before = placed;
        SourceNode rewritten = super.source(source);
        if (placed > before) {
            filteredInside.add(source.table());
        }
        return rewritten;
    }

    @Override
    public Node node(Node node) {
        if (node instanceof SqlText text) {
            unfiltered.requireNoneIn(String.join(" ? ", text.texts()), exempt);
            requireDeclared(text);
        }
        Node rewritten = super.node(node);
        if (rewritten instanceof TableDeclaration declaration) {
            List<RowRule> rules = rulesOf(declaration.source(), false);
            return rules.isEmpty() ? rewritten : new TableDeclaration(asSubquery(declaration.source(), rules));
        }
        return rewritten;
    }

    /** A table of the query around a fragment is written by its name alone, which in a {@code from} would be all its rows. */
    private void requireDeclared(SqlText text) {
        boolean selects = false;
        for (int i = 0; i < text.parts().size(); i++) {
            selects |= OPENS_TABLES.matcher(text.texts().get(i)).find();
            if (selects
                    && text.parts().get(i) instanceof TableMention mention
                    && !text.texts().get(i + 1).startsWith(".")
                    && !rulesOf(SourceNode.of(mention.table()), false).isEmpty()) {
                throw new QueryDefinitionException(
                        "A fragment may select from " + mention.table()
                                + " where its row filter cannot be applied. Put the table right after from or join, or pass its columns instead.");
            }
        }
    }

    /** Returns a join that is no longer known to match every row. */
    static JoinNode partial(JoinNode join) {
        return join.type() == JoinNode.Type.LEFT_TOTAL ? join.withType(JoinNode.Type.LEFT) : join;
    }

    private static JoinNode narrowed(JoinNode join, Node condition) {
        if (join.type() == JoinNode.Type.CROSS) {
            return join.withType(JoinNode.Type.INNER).withOn(condition);
        }
        // One that lacks its condition must still be refused for that.
        return join.on() == Skipped.CONDITION ? join : partial(join).withOn(Operation.and(join.on(), condition));
    }

    private SourceNode asSubquery(SourceNode source, List<RowRule> rules) {
        TableRef inner =
                wrapped.computeIfAbsent(source.table(), table -> table.plain().copy());
        SourceNode stored = new ReplaceTables() {
            @Override
            protected TableRef replacementOf(TableRef table) {
                return table.equals(source.table()) ? inner : table;
            }
        }.source(source);
        Node condition = conditionOn(inner, rules);
        Node predicate = condition instanceof Operation test && test.operator().isPredicate()
                ? condition
                : Operation.and(condition, Operation.TRUE);
        List<Node> parts = List.of(new TableMention(inner), new TableDeclaration(stored), predicate, SourcePart.ALIAS);
        return source.withCustomization(new SqlText(SUBQUERY, parts, SqlText.Style.RAW, ValueType.STRING));
    }

    private List<RowRule> rulesOf(SourceNode source, boolean written) {
        return filters.rulesOf(source.table()).stream()
                .filter(rule -> !exempt.contains(rule) && !(written && rule instanceof RowRule.Where))
                .toList();
    }

    private Node conditionOn(TableRef table, List<RowRule> rules) {
        placed += rules.size();
        return Operation.allOf(Lists.map(
                rules,
                rule -> prepared.computeIfAbsent(rule, key -> new FilterCondition(key, filters.of(key), earlierSteps))
                        .on(table)));
    }

    private <T> T within(StatementClauses extras, Supplier<T> work) {
        List<RowRule> outer = exempt;
        filters.rules().requireKnown(extras.exemption().rules());
        exempt = Lists.concat(outer, extras.exemption().rules());
        T result = work.get();
        exempt = outer;
        return result;
    }
}
