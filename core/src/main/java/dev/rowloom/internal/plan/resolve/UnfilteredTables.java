package dev.rowloom.internal.plan.resolve;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.filter.RowConditions;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.text.TableNames;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.Kind;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Refuses the uses of a table that no row filter would reach, though one seems to be meant for it. */
public final class UnfilteredTables {
    private final RowConditions filters;
    private final Engine engine;
    private final SchemaFacts facts;

    public UnfilteredTables(RowConditions filters, Engine engine, SchemaFacts facts) {
        this.filters = filters;
        this.engine = engine;
        this.facts = facts;
    }

    /** Refuses raw SQL that names a filtered table, where no condition can be put. */
    public void requireNoneIn(String sql, List<RowRule> exempt) {
        if (filters.rules().isEmpty()) {
            return;
        }
        for (TableNames.Name name : TableNames.in(sql, engine.lexicalRules())) {
            TableRef table = TableRef.stored(name.schema(), name.table());
            // The catalog is not asked about every word, since it would be asked again for as long as it has no such
            // table.
            if (!exempt.containsAll(filters.rules().naming(table))
                    || (name.likely() && (unruled(table, exempt) != null || unmarked(table, exempt) != null))) {
                throw new QueryDefinitionException("Raw SQL names the table " + table
                        + ", whose row filter cannot be applied there. Pass the table as a part, as in \"from {0}\","
                        + " or call withoutRowFilter(..) on the statement if it is meant to see every row.");
            }
        }
    }

    /** Refuses a table that has a tenant's column and no rule for it, such as a view or a table that is new. */
    void requireRule(TableRef table, List<RowRule> exempt) {
        RowRule.Tenant marker = unruled(table, exempt);
        if (marker != null) {
            throw new QueryDefinitionException("The table " + table.qualifiedName() + " has the tenant's column "
                    + marker.column().name() + ", but no row filter keeps its tenants apart. "
                    + (marker.isOfEveryTable()
                            ? "Declare that column in its class"
                            : "Add that column to RowFilter.tenant(..)")
                    + ", or register RowFilter.shared(..) for the table if every tenant may see all of it.");
        }
        Column deleted = table.declaration() == null ? null : unmarked(table, exempt);
        if (deleted != null) {
            throw new QueryDefinitionException(
                    "The table " + table.qualifiedName() + " has the column " + deleted.name()
                            + " of WriteRule.softDelete(..), but its class does not declare it as "
                            + (deleted.type().kind() == Kind.BOOLEAN
                                    ? "a boolean"
                                    : "an optional " + deleted.type().storage())
                            + ", so its deleted rows would show. Declare it so, or give the rule its columns one by one.");
        }
    }

    /** Returns the column of a soft deletion that a table has, if no rule hides its rows by that. */
    private @Nullable Column unmarked(TableRef table, List<RowRule> exempt) {
        List<RowRule.Where> rules = filters.rules().marking();
        for (RowRule.Where rule : RowRules.isStored(table) ? rules : List.<RowRule.Where>of()) {
            Column marker = Objects.requireNonNull(rule.marker());
            if (!exempt.contains(rule)
                    && rules.stream().noneMatch(other -> other.marks(table) && marker.equals(other.marker()))
                    && has(table, marker.name())) {
                return marker;
            }
        }
        return null;
    }

    private RowRule.@Nullable Tenant unruled(TableRef table, List<RowRule> exempt) {
        if (filters.rules().tenants().isEmpty() || !RowRules.isStored(table) || filters.isShared(table)) {
            return null;
        }
        List<RowRule> own = table.declaration() == null ? filters.rules().of(table) : filters.rulesOf(table);
        return filters.rules().markers().stream()
                .filter(marker -> !exempt.contains(marker) && own.stream().noneMatch(rule -> covers(rule, marker)))
                .filter(marker -> has(table, marker.column().name()))
                .findFirst()
                .orElse(null);
    }

    private boolean covers(RowRule rule, RowRule.Tenant marker) {
        return rule instanceof RowRule.Tenant tenant
                ? tenant.isNamedAs(marker.column().name()) || tenant.current().equals(marker.current())
                : filters.separatesTenants((RowRule.Where) rule);
    }

    private boolean has(TableRef table, String column) {
        if (table.declared(column) != null) {
            return true;
        }
        StoredTable stored = facts.of(table);
        return stored != null && stored.column(column) != null;
    }
}
