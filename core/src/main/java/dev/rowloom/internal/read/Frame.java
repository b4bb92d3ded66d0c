package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.tree.StatementNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The working memory of one execution, which every row reuses. */
final class Frame {

    final @Nullable Object[] columns;
    final Object[] slots;

    /** For each object of the projection, the values of its components. */
    final @Nullable Object[][] arguments;

    private final StatementNode statement;

    Frame(int columnCount, List<Integer> arities, Object[] slots, StatementNode statement) {
        this.columns = new Object[columnCount];
        this.slots = slots;
        this.statement = statement;
        this.arguments = new Object[arities.size()][];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = new Object[arities.get(i)];
        }
    }

    RowMappingException failure(String path, String problem, @Nullable Throwable cause) {
        String field = path.isEmpty() ? "its result" : "\"" + path + "\"";
        return new RowMappingException(
                "Query \"" + statement.name() + "\" cannot read " + field + ": " + problem, cause);
    }

    /** Wraps what a user's code threw. Its message may quote a value, so only its class is named. */
    RowMappingException threw(String path, String culprit, Throwable thrown) {
        return failure(path, culprit + " threw " + thrown.getClass().getName() + ". See the cause.", thrown);
    }
}
