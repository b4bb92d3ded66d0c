package dev.rowloom.internal.tree;

import java.util.List;

/** The text of a planned statement, and which value fills each of its markers. */
public record RenderedSql(String text, List<Parameter> parameters) {}
