package dev.rowloom.internal.tree;

import dev.rowloom.TenantException;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.type.ValueType;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a row filter demands of one table. */
public sealed interface RowRule {

    TableRef table();

    /** A condition, which is made anew for each statement. */
    record Where(TableRef table, Supplier<Node> condition) implements RowRule {}

    /** Says that a table's rows are for all tenants, though it has a tenant's column. It demands nothing. */
    record Shared(TableRef table) implements RowRule {}

    /** A column that must hold the current tenant. */
    record Tenant(Column column, Supplier<? extends @Nullable Object> current) implements RowRule {

        private static final TableRef EVERY_TABLE = TableRef.stored(null, "*");

        /** Returns a rule for each table that declares a column of this name. */
        public static Tenant ofEveryTable(String name, ValueType type, Supplier<? extends @Nullable Object> current) {
            return new Tenant(new Column(EVERY_TABLE, name, type, Column.Role.PLAIN, Column.STORED), current);
        }

        @Override
        public TableRef table() {
            return column.table();
        }

        public boolean isOfEveryTable() {
            return table().equals(EVERY_TABLE);
        }

        /** Tells whether a column of the same table, as any class declares it, is the tenant's. */
        public boolean isNamedAs(String other) {
            return Names.folded(other).equals(Names.folded(column.name()));
        }

        public TenantException missing() {
            return new TenantException(
                    (isOfEveryTable() ? "A table with the column " + column.name() : "The table " + table())
                            + " belongs to tenants, and there is no current tenant, or its text is empty or"
                            + " ends in a space. Set one, or call withoutRowFilter(..) on the statement.",
                    true);
        }
    }
}
