package dev.rowloom.internal.resource.definition;

import static dev.rowloom.resource.FieldOption.FILTERABLE;
import static dev.rowloom.resource.FieldOption.HIDDEN;
import static dev.rowloom.resource.FieldOption.NORMALLY_HIDDEN;
import static dev.rowloom.resource.FieldOption.NOT_FILTERABLE;
import static dev.rowloom.resource.FieldOption.NOT_SORTABLE;
import static dev.rowloom.resource.FieldOption.SORTABLE;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.resource.FieldOption.WRITABLE_ON_CREATE;

import dev.rowloom.resource.FieldOption;
import java.util.List;

/** The kinds of field that a resource has. */
public enum FieldKind {
    ATTRIBUTE,
    QUERY_FIELD,
    COMPUTED,
    TO_ONE,
    TO_MANY;

    /** Returns the options that suit it. What an option can turn off is on by default. */
    List<FieldOption> options() {
        return switch (this) {
            case ATTRIBUTE ->
                List.of(WRITABLE, WRITABLE_ON_CREATE, HIDDEN, NORMALLY_HIDDEN, NOT_SORTABLE, NOT_FILTERABLE);
            case QUERY_FIELD -> List.of(HIDDEN, NORMALLY_HIDDEN, SORTABLE, FILTERABLE);
            case COMPUTED -> List.of(NORMALLY_HIDDEN);
            case TO_ONE -> List.of(WRITABLE, WRITABLE_ON_CREATE, NOT_SORTABLE, NOT_FILTERABLE);
            case TO_MANY -> List.of(WRITABLE, WRITABLE_ON_CREATE, NOT_FILTERABLE);
        };
    }
}
