package dev.rowloom.spi.catalog;

import dev.rowloom.internal.text.Names;
import java.util.List;

/**
 * A column of a table or a view.
 *
 * @param typeNames the engine's own names for its type, the most exact one first, such as {@code numeric(10,2)}
 */
public record CatalogColumn(
        String name, CatalogType type, List<String> typeNames, boolean nullable, Fill fill, String comment) {

    /** What the database puts in a column that an insert leaves out. */
    public enum Fill {
        /** Null, if anything. */
        NONE,
        /** A default. */
        DEFAULT,
        /** A new value, which an insert can return. */
        GENERATED,
        /** A new value, and an insert cannot give its own. */
        ALWAYS_GENERATED,
        /** A value that is computed from the row. */
        COMPUTED;

        /** Tells whether each row gets a new value. */
        public boolean isGenerated() {
            return this == GENERATED || this == ALWAYS_GENERATED;
        }
    }

    /** Returns the name by which {@code into(..)} knows a column of this stored name: firstName for {@code first_name}. */
    public static String propertyName(String stored) {
        return Names.camelCase('"' + stored.replace("\"", "\"\"") + '"');
    }
}
