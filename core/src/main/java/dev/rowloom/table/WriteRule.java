package dev.rowloom.table;

import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.dsl.table.DeclaredRules;
import dev.rowloom.internal.tree.ColumnRule;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills a column in every write of the connections that it is registered with: plain writes, many rows, upserts, batches,
 * nested writes, saves and resources. Use rules for audit columns, optimistic locking and soft deletion.
 *
 * <pre>{@code
 * WriteRule audit = WriteRule.onWrite("updated_at", currentInstant()).and(WriteRule.version("version"));
 * }</pre>
 *
 * <p>A record's value for such a column is passed over. A statement that sets one by name is refused, unless it opts out
 * with {@code withoutWriteRule(..)}. A supplier is called once for each statement, on its thread.
 *
 * <p>A rule for a column holds for its table, whatever class or alias declares that. A rule for a name holds for each
 * table whose class declares a column of that name, unless the column has a rule of its own. A table that has the column
 * only in the database is refused.
 *
 * <p>Only Rowloom implements it.
 */
public interface WriteRule {

    /** Gives a column its value when the row is inserted. No update changes it. */
    static <V> WriteRule onInsert(Expr<V> column, Supplier<? extends @Nullable V> value) {
        return DeclaredRules.of(ColumnRule.Role.ON_INSERT, column, value);
    }

    /** Gives a column the value of an expression, such as the current time, when the row is inserted. */
    static <V> WriteRule onInsert(Expr<V> column, Expr<V> value) {
        return DeclaredRules.of(ColumnRule.Role.ON_INSERT, column, value);
    }

    /** Gives each column of a name its value when the row is inserted. */
    static <V> WriteRule onInsert(String column, SqlType<V, ?> type, Supplier<? extends @Nullable V> value) {
        return DeclaredRules.named(ColumnRule.Role.ON_INSERT, column, type, value);
    }

    /** Gives each column of a name the value of an expression when the row is inserted. */
    static WriteRule onInsert(String column, Expr<?> value) {
        return DeclaredRules.named(ColumnRule.Role.ON_INSERT, column, value);
    }

    /** Gives a column its value when the row is inserted, updated or softly deleted. */
    static <V> WriteRule onWrite(Expr<V> column, Supplier<? extends @Nullable V> value) {
        return DeclaredRules.of(ColumnRule.Role.ON_WRITE, column, value);
    }

    /** Gives a column the value of an expression whenever the row is written. */
    static <V> WriteRule onWrite(Expr<V> column, Expr<V> value) {
        return DeclaredRules.of(ColumnRule.Role.ON_WRITE, column, value);
    }

    /** Gives each column of a name its value whenever the row is written. */
    static <V> WriteRule onWrite(String column, SqlType<V, ?> type, Supplier<? extends @Nullable V> value) {
        return DeclaredRules.named(ColumnRule.Role.ON_WRITE, column, type, value);
    }

    /** Gives each column of a name the value of an expression whenever the row is written. */
    static WriteRule onWrite(String column, Expr<?> value) {
        return DeclaredRules.named(ColumnRule.Role.ON_WRITE, column, value);
    }

    /**
     * Makes a column of whole numbers its table's version, for optimistic locking. It starts at 0, unless an insert sets it
     * by name, and every update raises it by one. A save, or an update from a record that has the version, changes nothing
     * and throws {@link dev.rowloom.AffectedRowsException} if the row has another.
     */
    static WriteRule version(Expr<?> column) {
        return DeclaredRules.version(column);
    }

    /** Makes each column of a name its table's version, as {@link #version(Expr)} does. */
    static WriteRule version(String column) {
        return DeclaredRules.version(column);
    }

    /**
     * Turns each delete of a table into an update that gives a column this value, and hides the rows that have one, as a
     * {@link RowFilter} does. The column must be optional, or a boolean that is true for a deleted row. A statement may
     * also set it by name.
     */
    static <V> WriteRule softDelete(Expr<V> column, Supplier<? extends V> value) {
        return DeclaredRules.of(ColumnRule.Role.ON_DELETE, column, value);
    }

    /** Deletes softly as {@link #softDelete(Expr, Supplier)} does, with the value of an expression. */
    static <V> WriteRule softDelete(Expr<V> column, Expr<V> value) {
        return DeclaredRules.of(ColumnRule.Role.ON_DELETE, column, value);
    }

    /** Deletes softly from each table that has a column of this name. */
    static <V> WriteRule softDelete(String column, SqlType<V, ?> type, Supplier<? extends V> value) {
        return DeclaredRules.named(ColumnRule.Role.ON_DELETE, column, type, value);
    }

    /** Deletes softly from each table that has a column of this name, with the value of an expression. */
    static WriteRule softDelete(String column, Expr<?> value) {
        return DeclaredRules.named(ColumnRule.Role.ON_DELETE, column, value);
    }

    /** Returns a rule of this one and another, so that a statement can opt out of both, or of either. */
    WriteRule and(WriteRule other);

    /**
     * Returns the filter by which this rule hides deleted rows, to pass to {@code withoutRowFilter(..)}. It is registered
     * with the rule. For a rule with no soft deletion it hides nothing.
     */
    RowFilter rowFilter();
}
