package dev.rowloom.internal.dsl.table;

import dev.rowloom.table.Table;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds a table's state where its public subclass does not show it. */
public abstract class TableBase<T extends Table<T>> {

    public final TableState<T> state;

    @SuppressWarnings("this-escape") // it is only stored
    protected TableBase(@Nullable String schema, String name, Supplier<T> factory) {
        this.state = TableInstances.stateFor(schema, name, factory);
        state.ref().declareBy(this);
    }
}
