package dev.rowloom.internal.tree;

/** Makes a table differ from every other use of the same relation. It equals only itself. */
public final class TableInstanceId {}
