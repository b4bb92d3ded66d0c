package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.dsl.expr.Expression;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ColumnRule;
import dev.rowloom.internal.tree.Exemption;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.WriteRule;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A write rule, as its rule for each column. */
public record DeclaredRules(List<ColumnRule> rules) implements WriteRule {

    public static WriteRule of(ColumnRule.Role role, Expr<?> column, Supplier<? extends @Nullable Object> value) {
        Column own = columnOf(column);
        return single(role, own, bound(value, own.type()));
    }

    public static WriteRule of(ColumnRule.Role role, Expr<?> column, Expr<?> value) {
        Node given = Unwrap.node(value);
        Column own = columnOf(column);
        Expression.requireSameKind(own.type(), given.type());
        return single(role, own, () -> given);
    }

    public static WriteRule named(
            ColumnRule.Role role, String name, SqlType<?, ?> type, Supplier<? extends @Nullable Object> value) {
        ValueType declared = DeclaredType.of(type).valueType();
        return single(role, ofEveryTable(name, declared), bound(value, declared));
    }

    public static WriteRule named(ColumnRule.Role role, String name, Expr<?> value) {
        Node given = Unwrap.node(value);
        return single(role, ofEveryTable(name, given.type()), () -> given);
    }

    public static WriteRule version(Expr<?> column) {
        Column own = columnOf(column);
        if (!own.type().kind().isInteger()) {
            throw new QueryDefinitionException(
                    "The column " + own + " cannot be a version, since it is no INT or BIGINT. Use one of those.");
        }
        return single(ColumnRule.Role.VERSION, own, () -> own);
    }

    public static WriteRule version(String name) {
        Column column = ofEveryTable(name, ValueType.BIGINT);
        return single(ColumnRule.Role.VERSION, column, () -> column);
    }

    public static List<ColumnRule> rulesOf(WriteRule rule) {
        return Unwrap.own(rule, DeclaredRules.class, "write rule").rules;
    }

    /** Returns the extras of a statement that opts out of a rule, and of its filter. */
    public static StatementClauses exempt(StatementClauses extras, WriteRule rule) {
        Exemption exemption = extras.exemption();
        for (ColumnRule each : rulesOf(rule)) {
            exemption = exemption.andWriteRule(each);
        }
        return extras.exempt(exemption);
    }

    @Override
    public WriteRule and(WriteRule other) {
        return new DeclaredRules(Lists.concat(rules, rulesOf(other)));
    }

    @Override
    public RowFilter rowFilter() {
        return new RuleSet(
                rules.stream().flatMap(rule -> rule.filters().stream()).toList());
    }

    private static Supplier<Node> bound(Supplier<? extends @Nullable Object> value, ValueType type) {
        Objects.requireNonNull(value, "value");
        return () -> {
            Object given = value.get();
            return Values.of(given, type.withOptional(type.optional() || given == null));
        };
    }

    private static WriteRule single(ColumnRule.Role role, Column column, Supplier<Node> value) {
        List<RowRule> filters = role == ColumnRule.Role.ON_DELETE ? hidingDeleted(column) : List.of();
        return new DeclaredRules(List.of(new ColumnRule(role, column, value, filters)));
    }

    private static List<RowRule> hidingDeleted(Column column) {
        boolean flag = column.type().kind() == Kind.BOOLEAN;
        if (column.table().equals(RowRule.EVERY_TABLE)) {
            return Lists.map(flag ? List.of(true, false) : List.of(true), optional -> {
                Column marker = ofEveryTable(column.name(), column.type().withOptional(optional));
                return new RowRule.Where(marker.table(), () -> isLive(marker), marker);
            });
        }
        if (!flag && !column.type().optional()) {
            throw new QueryDefinitionException("The column " + column
                    + " is required, so it cannot tell which rows are deleted. Use an optional column, or a boolean.");
        }
        return List.of(new RowRule.Where(column.table(), () -> isLive(column)));
    }

    private static Node isLive(Column column) {
        return Operation.or(
                column.type().optional() ? Operation.test(Operator.IS_NULL, column) : Skipped.CONDITION,
                column.type().kind() == Kind.BOOLEAN ? Operation.test(Operator.NOT, column) : Skipped.CONDITION);
    }

    private static Column ofEveryTable(String name, ValueType type) {
        return new Column(
                RowRule.EVERY_TABLE, Names.require(name, "name of a column"), type, Column.Role.PLAIN, Column.STORED);
    }

    private static Column columnOf(Expr<?> expression) {
        if (Marked.unwrap(Unwrap.node(expression)) instanceof Column column
                && column.table().equals(column.table().plain())
                && RowRules.isStored(column.table())
                && column.role() != Column.Role.COMPUTED
                && !column.isKey()) {
            return column;
        }
        throw new QueryDefinitionException("A write rule takes a column of a table itself, with no alias or relation."
                + " It cannot be a computed column or a part of the primary key.");
    }
}
