package dev.rowloom.fragment;

import dev.rowloom.Dsl;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.SqlPart;

/**
 * SQL with no type, made by {@link Dsl#rawFragment}. It is written as it is, with no brackets around it.
 *
 * <p>Only Rowloom implements it.
 */
public interface RawFragment extends SqlPart {

    /** Returns a fragment that uses another template, over the same parts, on one engine. */
    RawFragment on(Dialect dialect, String template);
}
