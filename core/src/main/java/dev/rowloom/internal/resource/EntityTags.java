package dev.rowloom.internal.resource;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.write.StoredValues;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object's version, as HTTP's entity tag. */
public final class EntityTags {

    private EntityTags() {}

    /** Returns what reads the version of a resource's objects, or null if they have none. */
    public static @Nullable Selection versionOf(Statements statements, View view) {
        Column version = statements.rulesOn(view).version();
        return version == null ? null : StoredValues.of(List.of(version)).get(0);
    }

    /** A row that has no version yet counts as at the first. */
    public static String of(@Nullable Object version) {
        return "\"" + Objects.requireNonNullElse(version, 0) + "\"";
    }

    /** Tells whether an {@code If-Match} header allows a version. A weak tag allows none. */
    public static boolean allows(String header, @Nullable Object version) {
        return Stream.of(header.split(",", -1))
                .map(String::strip)
                .anyMatch(tag -> tag.equals("*") || tag.equals(of(version)));
    }
}
