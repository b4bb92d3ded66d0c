package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A row filter, as its rule for each table. */
public record RuleSet(List<RowRule> rules) implements RowFilter {

    public static <T extends Table<T>> RowFilter where(T table, Function<T, Condition> condition) {
        Objects.requireNonNull(condition, "condition");
        return new RuleSet(
                List.of(new RowRule.Where(plain(Unwrap.table(table)), () -> Unwrap.node(condition.apply(table)))));
    }

    public static RowFilter tenant(Supplier<? extends @Nullable Object> current, List<? extends Expr<?>> columns) {
        Objects.requireNonNull(current, "current");
        if (columns.isEmpty()) {
            throw new QueryDefinitionException("RowFilter.tenant(..) needs the tenant's column of each table.");
        }
        return new RuleSet(Lists.map(Unwrap.nodes(columns), node -> {
            if (!(node instanceof Column column) || !column.type().kind().isScalar()) {
                throw new QueryDefinitionException(
                        "RowFilter.tenant(..) takes columns that hold one value, and no expression, JSON or array.");
            }
            plain(column.table());
            return new RowRule.Tenant(column, current);
        }));
    }

    public static RowFilter tenantByColumn(
            Supplier<? extends @Nullable Object> current, String column, SqlType<?, ?> type) {
        ValueType stored = DeclaredType.of(type).valueType();
        if (!stored.kind().isScalar()) {
            throw new QueryDefinitionException(
                    "RowFilter.tenantByColumn(..) takes a type of one value, and no JSON or array.");
        }
        return new RuleSet(List.of(RowRule.Tenant.ofEveryTable(
                Names.require(column, "name of the tenant's column"),
                stored,
                Objects.requireNonNull(current, "current"))));
    }

    public static RowFilter shared(List<Table<?>> tables) {
        return new RuleSet(Lists.map(tables, table -> new RowRule.Shared(plain(Unwrap.table(table)))));
    }

    public static List<RowRule> of(RowFilter filter) {
        return Unwrap.own(filter, RuleSet.class, "row filter").rules;
    }

    /** Returns the extras of a statement that opts out of a filter. */
    public static StatementClauses exempt(StatementClauses extras, RowFilter filter) {
        return extras.exempt(extras.exemption().and(of(filter)));
    }

    @Override
    public RowFilter and(RowFilter other) {
        return new RuleSet(Lists.concat(rules, of(other)));
    }

    private static TableRef plain(TableRef table) {
        if (!table.equals(table.plain()) || table.identity().origin() != TableRef.Origin.STORED) {
            throw new QueryDefinitionException(
                    "A row filter applies to every use of a table, so it cannot be declared on " + table
                            + ". Declare it on the table itself, with no alias or relation.");
        }
        return table;
    }
}
