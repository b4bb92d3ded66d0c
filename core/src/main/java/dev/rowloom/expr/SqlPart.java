package dev.rowloom.expr;

/**
 * What a fragment's template can hold: an expression, a table, a subquery or a raw fragment.
 *
 * <p>Only Rowloom implements it.
 */
public interface SqlPart {}
