package dev.rowloom.internal.write;

import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.TableRef;
import java.util.List;
import java.util.Set;

/**
 * A foreign key of a written table to a table of tenants. A tenant's column that both have is left out, since the row
 * filters hold each side to the current tenant.
 *
 * @param foreign columns of the written table
 * @param referenced columns of the parent's table, place by place
 * @param otherRules the parent's rules that are not about tenants: a row that is only marked as deleted is still one's own
 */
record TenantKey(List<Column> foreign, List<Column> referenced, List<RowRule> otherRules) {

    TableRef parent() {
        return referenced.get(0).table();
    }

    /** Tells whether a row can refer to another that the same write inserts. */
    boolean isToOwnTable() {
        return RowRules.mayBeSame(parent(), foreign.get(0).table(), RowRules.Schemas.UNKNOWN);
    }

    boolean isLike(TenantKey other) {
        return Set.copyOf(foreign).equals(Set.copyOf(other.foreign))
                && RowRules.mayBeSame(parent(), other.parent(), RowRules.Schemas.UNKNOWN);
    }
}
