package dev.rowloom.internal.dialect;

/** A limit of a server at which a statement would fail, or be cut short, though it runs on other engines. */
public enum ServerLimit {
    CONCAT_LENGTH,
    RECURSION_DEPTH,
    SORT_LENGTH
}
