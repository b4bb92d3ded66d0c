package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.tree.StatementNode;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The working memory of one execution, which every row reuses. */
final class Frame {

    private static final long[] NO_WHOLES = {};
    private static final @Nullable String[] NO_TEXTS = {};
    private static final @Nullable BigDecimal[] NO_DECIMALS = {};

    final @Nullable Object[] columns;
    final long[] wholes;
    final @Nullable String[] texts;
    final @Nullable BigDecimal[] decimals;

    /** For each column, or null if all are read by their codecs. */
    final Way @Nullable [] ways;

    final Object[] slots;

    /** For each object of the projection, the values of its components. */
    private final @Nullable Object[] @Nullable [] arguments;

    private final StatementNode statement;
    private @Nullable RowMappingException lastFailure;

    Frame(int cells, Way @Nullable [] ways, int objects, Object[] slots, StatementNode statement) {
        this.columns = new Object[cells];
        this.wholes = ways == null ? NO_WHOLES : new long[ways.length];
        this.texts = ways == null ? NO_TEXTS : new String[ways.length];
        this.decimals = ways == null ? NO_DECIMALS : new BigDecimal[ways.length];
        this.ways = ways;
        this.slots = slots;
        this.statement = statement;
        this.arguments = new Object[objects][];
    }

    @Nullable
    Object value(int column) {
        Object value = columns[column];
        if (!(value instanceof Way way)) {
            return value;
        }
        return switch (way) {
            case INT -> (Object) (int) wholes[column];
            case LONG -> (Object) wholes[column];
            case TEXT -> texts[column];
            default -> decimals[column];
        };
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
