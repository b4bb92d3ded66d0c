package dev.rowloom.internal.rule;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ColumnRule;
import dev.rowloom.internal.tree.Exemption;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The write rules of a connection. */
public final class WriteRules {

    private final List<ColumnRule> all;

    public WriteRules(Collection<ColumnRule> rules) {
        this.all = List.copyOf(new LinkedHashSet<>(rules));
    }

    /** Returns the rules of a table, but for those that a statement opts out of. */
    public TableRules on(TableRef table, Exemption exemption, RowRules.Schemas schemas) {
        if (!all.containsAll(exemption.writeRules())) {
            throw new QueryDefinitionException(
                    "withoutWriteRule(..) was given a rule that this connection does not have."
                            + " Pass the same instance that was registered.");
        }
        if (all.isEmpty()) {
            return TableRules.NONE;
        }
        Map<Column, ColumnRule> found = new LinkedHashMap<>();
        for (ColumnRule rule : all) {
            Column column = columnOf(rule, table, schemas);
            if (column != null) {
                found.merge(column, rule, (one, other) -> moreExact(column, one, other));
            }
        }
        found.values().removeAll(exemption.writeRules());
        found.forEach(WriteRules::requireFit);
        return new TableRules(found);
    }

    /** Returns the names that rules are for, and that a table's class does not declare. */
    public List<String> undeclaredIn(TableRef table, Exemption exemption) {
        List<String> names = new ArrayList<>();
        for (ColumnRule rule : all) {
            if (rule.isOfEveryTable()
                    && table.declared(rule.column().name()) == null
                    && !exemption.writeRules().contains(rule)) {
                names.add(rule.column().name());
            }
        }
        return names;
    }

    private static @Nullable Column columnOf(ColumnRule rule, TableRef table, RowRules.Schemas schemas) {
        if (!rule.isOfEveryTable() && !RowRules.mayBeSame(rule.column().table(), table, schemas)) {
            return null;
        }
        Column declared = table.declared(rule.column().name());
        return declared != null || rule.isOfEveryTable()
                ? declared
                : rule.column().of(table);
    }

    private static ColumnRule moreExact(Column column, ColumnRule one, ColumnRule other) {
        if (one.isOfEveryTable() == other.isOfEveryTable()) {
            throw new QueryDefinitionException("The column " + column + " has two write rules. Keep one.");
        }
        return one.isOfEveryTable() ? other : one;
    }

    private static void requireFit(Column column, ColumnRule rule) {
        boolean fits = rule.role() == ColumnRule.Role.VERSION
                ? column.type().kind().isInteger()
                : column.type().isStoredAs(rule.column().type());
        if (!fits || column.isKey() || column.role() == Column.Role.COMPUTED) {
            throw new QueryDefinitionException(
                    "The column " + column + " has the name of a write rule, but is a key, is"
                            + " computed or has another type. Declare it as the rule needs it, or give the rule its columns one by one.");
        }
    }
}
