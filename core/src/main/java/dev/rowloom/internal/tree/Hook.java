package dev.rowloom.internal.tree;

/** Raw SQL at one point of a statement. */
public record Hook(Point point, Node sql) {

    /** The points of {@code customizeQuery}. */
    public enum Point {
        BEFORE_QUERY,
        /** After select, insert, update or delete. */
        AFTER_KEYWORD,
        BEFORE_COLUMNS,
        WINDOW,
        BEFORE_ORDER_ITEMS,
        AFTER_ORDER_ITEMS,
        AFTER_QUERY,
        BEFORE_WITH_QUERY,
        AFTER_WITH_QUERY;

        public boolean isAroundWithQuery() {
            return this == BEFORE_WITH_QUERY || this == AFTER_WITH_QUERY;
        }

        public boolean isOrderItem() {
            return this == BEFORE_ORDER_ITEMS || this == AFTER_ORDER_ITEMS;
        }
    }
}
