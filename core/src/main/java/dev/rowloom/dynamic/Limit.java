package dev.rowloom.dynamic;

/** What bounds untrusted input. Under Spring, {@code MAX_DEPTH} is the property {@code rowloom.limits.max-depth}. */
public enum Limit {
    /** The bytes of a request or a filter in JSON: 1 MiB. */
    MAX_BODY_BYTES(1 << 20),
    /** The levels of filters inside filters: 32. */
    MAX_DEPTH(32),
    /** The operators of a filter: 1,000. */
    MAX_CONDITIONS(1_000),
    /** Those that need a subquery, such as {@code some} or a test on a count: 20. */
    MAX_LIST_CONDITIONS(20),
    /** The values of a filter in all: 10,000. */
    MAX_VALUES(10_000),
    /** The characters of one text: 10,000. */
    MAX_TEXT_LENGTH(10_000),
    /** The keys of a sort: 16. */
    MAX_SORT_KEYS(16),
    /** The relationships in one path of a resource's include, filter or sort: 5. */
    MAX_INCLUDE_DEPTH(5),
    /** The paths that a request includes, counting those on the way, and those that it filters and sorts through: 20. */
    MAX_INCLUDE_PATHS(20),
    /** The results of a page whose request gives no size: 20. */
    DEFAULT_PAGE_SIZE(20),
    /** The results of a page: 1,000. */
    MAX_PAGE_SIZE(1_000),
    /** The results before a page: 100,000. */
    MAX_OFFSET(100_000),
    /** The rows that are read for a page with its lists: 100,000. */
    MAX_ROWS(100_000),
    /** The heap that the results of a request may take, by an estimate that counts two bytes for a character: 32 MiB. */
    MAX_BYTES(32 << 20),
    /** The seconds that the statements of a request may take together: 10. */
    MAX_SECONDS(10),
    /** The values that a facet gives, which are its most frequent: 100. */
    MAX_FACET_VALUES(100),
    /** The results of an export: 1,000,000. */
    MAX_EXPORT_RESULTS(1_000_000),
    /** The seconds that an export may take, with the time that its reader needs: 600. */
    MAX_EXPORT_SECONDS(600),
    /** The characters of a cursor: 2,048. */
    MAX_CURSOR_LENGTH(2_048);

    private final int standard;

    Limit(int standard) {
        this.standard = standard;
    }

    int standard() {
        return standard;
    }
}
