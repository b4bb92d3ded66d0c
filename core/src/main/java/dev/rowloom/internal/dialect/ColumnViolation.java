package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.Column;
import java.sql.SQLIntegrityConstraintViolationException;
import java.util.List;

/** A broken constraint that Rowloom has found itself, and reports as the database would. */
public final class ColumnViolation extends SQLIntegrityConstraintViolationException {

    public static final String NOT_NULL = "23502";
    public static final String FOREIGN_KEY = "23503";

    private static final long serialVersionUID = 1L;

    private final String[] columns;

    public ColumnViolation(String message, String state, List<Column> columns) {
        super(message, state);
        this.columns = columns.stream().map(Column::name).toArray(String[]::new);
    }

    /** Returns the declared names of the columns. */
    List<String> columns() {
        return List.of(columns);
    }
}
