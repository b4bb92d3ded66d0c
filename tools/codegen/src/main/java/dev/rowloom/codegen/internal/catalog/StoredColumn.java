package dev.rowloom.codegen.internal.catalog;

import java.util.List;

/**
 * A column, as the catalog has it.
 *
 * @param typeNames the names by which an override can choose its type, the most exact one first
 */
public record StoredColumn(
        String name, List<String> typeNames, StoredType type, boolean nullable, Fill fill, String comment) {

    /** What the database puts in a column that an insert leaves out. */
    public enum Fill {
        NONE,
        DEFAULT,
        /** A new value, which an insert can return. */
        GENERATED,
        /** A new value, and an insert cannot give its own. */
        ALWAYS_GENERATED,
        COMPUTED;

        /** For an engine that can return any column: a sequence and a default UUID give each row a new value. */
        static Fill ofDefault(String expression, boolean fromSequence, StoredType type) {
            if (expression.isEmpty() || expression.matches("(?i)null(::.*)?")) {
                return NONE;
            }
            return fromSequence || type.equals(StoredType.of(Builtin.UUID_TYPE)) ? GENERATED : DEFAULT;
        }

        public boolean isGenerated() {
            return this == GENERATED || this == ALWAYS_GENERATED;
        }
    }
}
