package dev.rowloom.statement;

import dev.rowloom.fragment.RawFragment;

/**
 * The points of an insert.
 *
 * <p>Only Rowloom implements it.
 */
public interface InsertCustomization extends Customization<InsertCustomization> {

    /** Adds SQL between {@code insert} and {@code into}. */
    InsertCustomization afterInsertKeyword(RawFragment sql);
}
