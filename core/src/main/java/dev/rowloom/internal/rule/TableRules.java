package dev.rowloom.internal.rule;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ColumnRule;
import dev.rowloom.internal.tree.Excluded;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The write rules that one statement must follow, by the columns of its table. */
public record TableRules(Map<Column, ColumnRule> byColumn) {

    public static final TableRules NONE = new TableRules(Map.of());

    public TableRules {
        if (columnsOf(byColumn, ColumnRule.Role.VERSION).size() > 1) {
            throw new QueryDefinitionException("A table can have one version, and the write rules give it "
                    + columnsOf(byColumn, ColumnRule.Role.VERSION) + ". Keep one.");
        }
    }

    public boolean isEmpty() {
        return byColumn.isEmpty();
    }

    /** Tells whether a column is a rule's, so that no record or client has a say in it. */
    public boolean owns(Column column) {
        return byColumn.containsKey(column);
    }

    public @Nullable Column version() {
        List<Column> versions = columnsOf(byColumn, ColumnRule.Role.VERSION);
        return versions.isEmpty() ? null : versions.get(0);
    }

    public boolean deletesSoftly() {
        return !columnsOf(byColumn, ColumnRule.Role.ON_DELETE).isEmpty();
    }

    public Map<Column, Node> ofInsert() {
        return values((column, rule) -> switch (rule.role()) {
            case ON_INSERT, ON_WRITE -> valueOf(column, rule);
            case VERSION -> number(0, column);
            case ON_DELETE -> Keys.value(column.type().kind() == Kind.BOOLEAN ? false : null, column);
        });
    }

    /** Returns the values of an update, which may be a soft deletion. */
    public Map<Column, Node> ofUpdate(boolean deletes) {
        return values((column, rule) -> switch (rule.role()) {
            case ON_INSERT -> null;
            case ON_WRITE -> valueOf(column, rule);
            case VERSION -> raised(column);
            case ON_DELETE -> deletes ? valueOf(column, rule) : null;
        });
    }

    /** Returns the values for the row that an upsert meets. A column that must stay as it is stands for itself. */
    public Map<Column, Node> ofConflict() {
        return values((column, rule) -> switch (rule.role()) {
            case ON_INSERT, ON_DELETE -> column;
            case ON_WRITE -> new Excluded(column.name(), column.type());
            case VERSION -> raised(column);
        });
    }

    /** Refuses a value that a statement sets by name, if either it or the rule's would be lost. */
    public void requireSettable(Column column, Node value, boolean inserts) {
        ColumnRule rule = byColumn.get(column);
        if (rule == null
                || rule.role() == ColumnRule.Role.ON_DELETE
                || (rule.role() == ColumnRule.Role.VERSION && (inserts || isRaise(column, value)))) {
            return;
        }
        throw new QueryDefinitionException("A write rule fills the column " + column
                + ", so it cannot be set. Leave it out, or call withoutWriteRule(..) on the statement.");
    }

    /** Returns the next version. A row that has none yet counts as at the first. */
    public static Node raised(Column version) {
        ValueType type = version.type().stored().withOptional(false);
        Node current = version.type().optional()
                ? Operation.of(Operator.COALESCE, type, version, number(0, version))
                : version;
        return Operation.of(Operator.ADD, type, current, number(1, version));
    }

    private static boolean isRaise(Column version, Node value) {
        return value instanceof Operation sum
                && sum.operator() == Operator.ADD
                && (sum.equals(raised(version))
                        || (sum.operands().get(0).equals(version)
                                && sum.operands().get(1) instanceof Value step
                                && step.stored() instanceof Number size
                                && size.longValue() == 1));
    }

    private static Node number(int value, Column column) {
        return Keys.value(column.type().kind() == Kind.INT ? (Object) value : (Object) (long) value, column);
    }

    private static Node valueOf(Column column, ColumnRule rule) {
        Node value = rule.value().get();
        if (value instanceof Value given
                && (rule.role() == ColumnRule.Role.ON_DELETE
                        ? given.stored() == null || given.stored().equals(false)
                        : given.stored() == null && !column.type().optional())) {
            throw new QueryDefinitionException("The write rule of " + column + " gave " + given.stored() + ", which "
                    + (rule.role() == ColumnRule.Role.ON_DELETE ? "marks no row as deleted" : "the column cannot hold")
                    + ". Let its supplier give a value, or call withoutWriteRule(..) on the statement.");
        }
        return value;
    }

    private Map<Column, Node> values(BiFunction<Column, ColumnRule, @Nullable Node> valueOf) {
        Map<Column, Node> values = new LinkedHashMap<>();
        byColumn.forEach((column, rule) -> {
            Node value = valueOf.apply(column, rule);
            if (value != null) {
                values.put(column, value);
            }
        });
        return values;
    }

    private static List<Column> columnsOf(Map<Column, ColumnRule> rules, ColumnRule.Role role) {
        List<Column> columns = new ArrayList<>();
        rules.forEach((column, rule) -> {
            if (rule.role() == role) {
                columns.add(column);
            }
        });
        return columns;
    }
}
