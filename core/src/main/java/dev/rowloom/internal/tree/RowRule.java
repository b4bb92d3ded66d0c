package dev.rowloom.internal.tree;

import dev.rowloom.TenantException;
import dev.rowloom.internal.text.Names;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a row filter demands of one table. */
public sealed interface RowRule {

    TableRef table();

    /** A condition, which is made anew for each statement. */
    record Where(TableRef table, Supplier<Node> condition) implements RowRule {}

    /** A column that must hold the current tenant. */
    record Tenant(Column column, Supplier<? extends @Nullable Object> current) implements RowRule {

        @Override
        public TableRef table() {
            return column.table();
        }

        /** Tells whether a column of the same table, as any class declares it, is the tenant's. */
        boolean isNamedAs(String other) {
            return Names.folded(other).equals(Names.folded(column.name()));
        }

        public TenantException missing() {
            return new TenantException(
                    "The table " + table()
                            + " belongs to tenants, and there is no current tenant, or its text is empty or"
                            + " ends in a space. Set one, or call withoutRowFilter(..) on the statement.",
                    true);
        }
    }
}
