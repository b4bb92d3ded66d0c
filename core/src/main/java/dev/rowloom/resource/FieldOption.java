package dev.rowloom.resource;

/** What clients may do with a field of a {@link Resource}. One that does not suit its field is refused at once. */
public enum FieldOption {
    /** A create and an update may set this attribute or relationship. */
    WRITABLE,
    /** A create may set this attribute or relationship, and an update may not. */
    WRITABLE_ON_CREATE,
    /** The field is never returned, filtered or sorted. It can still be writable, or a key of the default sort. */
    HIDDEN,
    /** The field is returned only if a fieldset names it. */
    NORMALLY_HIDDEN,
    /** Requests may sort by this query field. */
    SORTABLE,
    /** Requests may filter by this query field. */
    FILTERABLE,
    /** Requests may not sort by this attribute, or through this to-one relationship. */
    NOT_SORTABLE,
    /** Requests may not filter by this attribute, or through this relationship. */
    NOT_FILTERABLE
}
