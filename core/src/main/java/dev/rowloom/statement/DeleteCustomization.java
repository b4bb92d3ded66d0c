package dev.rowloom.statement;

import dev.rowloom.fragment.RawFragment;

/**
 * The points of a delete.
 *
 * <p>Only Rowloom implements it.
 */
public interface DeleteCustomization extends Customization<DeleteCustomization> {

    /** Adds SQL between {@code delete} and {@code from}. */
    DeleteCustomization afterDeleteKeyword(RawFragment sql);
}
