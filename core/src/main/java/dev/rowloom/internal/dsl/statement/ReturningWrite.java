package dev.rowloom.internal.dsl.statement;

import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.write.RowBounds;
import dev.rowloom.internal.write.WriteJob;
import dev.rowloom.internal.write.Writer;
import dev.rowloom.statement.Returning;
import java.util.List;
import java.util.Optional;

/** A write with a projection. */
record ReturningWrite<R>(Writer writer, WriteJob job, Selection selection) implements Returning<R> {

    @Override
    public List<R> executeMany() {
        return execute(RowBounds.ANY);
    }

    @Override
    public R executeOne() {
        return execute(new RowBounds(1, 1)).get(0);
    }

    @Override
    public Optional<R> executeNoneOrOne() {
        List<R> rows = execute(new RowBounds(0, 1));
        return rows.isEmpty() ? Optional.empty() : Optional.ofNullable(rows.get(0));
    }

    @SuppressWarnings("unchecked") // the projection was a Selectable<R>
    private List<R> execute(RowBounds results) {
        List<?> rows = writer.returning(job, selection, results);
        return (List<R>) rows;
    }
}
