package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.tree.StatementNode;
import org.jspecify.annotations.Nullable;

/** The working memory of one execution, which every row reuses. */
final class Frame {

    /** Stands in {@link #columns} for a number that is in {@link #wholes}. */
    enum Unboxed {
        INT,
        LONG
    }

    final @Nullable Object[] columns;
    final long[] wholes;
    final ColumnReader.Way[] ways;
    final Object[] slots;

    /** For each object of the projection, the values of its components. */
    private final @Nullable Object[] @Nullable [] arguments;

    private final StatementNode statement;
    private @Nullable RowMappingException lastFailure;

    Frame(int cells, ColumnReader.Way[] ways, int objects, Object[] slots, StatementNode statement) {
        this.columns = new Object[cells];
        this.wholes = new long[ways.length];
        this.ways = ways;
        this.slots = slots;
        this.statement = statement;
        this.arguments = new Object[objects][];
    }

    @Nullable
    Object value(int column) {
        Object value = columns[column];
        if (value == Unboxed.INT) {
            return (int) wholes[column];
        }
        return value == Unboxed.LONG ? (Object) wholes[column] : value;
    }

    @Nullable
    Object[] arguments(int object, int count) {
        @Nullable Object[] values = arguments[object];
        if (values == null) {
            values = new Object[count];
            arguments[object] = values;
        }
        return values;
    }

    RowMappingException failure(String path, String problem, @Nullable Throwable cause) {
        String field = path.isEmpty() ? "its result" : "\"" + path + "\"";
        lastFailure = new RowMappingException(
                "Query \"" + statement.name() + "\" cannot read " + field + ": " + problem, cause);
        return lastFailure;
    }

    /** Wraps what a user's code threw, unless an inner value has. Its message may quote a value, so only its class is named. */
    RowMappingException threw(String path, String culprit, Throwable thrown) {
        return lastFailure != null && lastFailure.equals(thrown)
                ? lastFailure
                : failure(path, culprit + " threw " + thrown.getClass().getName() + ". See the cause.", thrown);
    }
}
