package dev.rowloom.internal.tree;

import dev.rowloom.TenantException;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.type.ValueType;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a row filter demands of one table. */
public sealed interface RowRule {

    /** Stands for each table that declares a certain column. */
    TableRef EVERY_TABLE = TableRef.stored(null, "*");

    TableRef table();

    /**
     * A condition, which is made anew for each statement.
     *
     * @param marker for a rule of {@link #EVERY_TABLE}, the column that a table must declare
     */
    record Where(
            TableRef table,
            Supplier<Node> condition,
            @Nullable Column marker) implements RowRule {

        public Where(TableRef table, Supplier<Node> condition) {
            this(table, condition, null);
        }

        /** Tells whether a table declares the marker. A flag has one rule for where it can be null, and one for elsewhere. */
        public boolean marks(TableRef other) {
            Column declared = marker == null ? null : other.declared(marker.name());
            return marker != null
                    && declared != null
                    && declared.type().isStoredAs(marker.type())
                    && declared.type().optional() == marker.type().optional();
        }
    }

    /** Says that a table's rows are for all tenants, though it has a tenant's column. It demands nothing. */
    record Shared(TableRef table) implements RowRule {}

    /** A column that must hold the current tenant. */
    record Tenant(Column column, Supplier<? extends @Nullable Object> current) implements RowRule {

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
