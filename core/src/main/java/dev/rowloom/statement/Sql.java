package dev.rowloom.statement;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement as JDBC sees it.
 *
 * @param text the SQL, with a {@code ?} for each value
 * @param params the Java values before conversion, in order, nulls included; a long list that travels as one parameter
 *     is one element
 */
public record Sql(String text, List<@Nullable Object> params) {

    /** Keeps an unmodifiable copy of the values. */
    public Sql {
        params = Collections.<@Nullable Object>unmodifiableList(new ArrayList<@Nullable Object>(params));
    }
}
