package dev.rowloom.internal.read;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was read of a query.
 *
 * @param more whether another result followed, which was not read
 */
public record Results(List<@Nullable Object> items, boolean more) {

    /** Stands for results whose rows passed their bound. */
    public static final Results CUT = new Results(List.of(), true);

    public boolean isCut() {
        return more && items.isEmpty();
    }
}
