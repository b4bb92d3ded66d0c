package dev.rowloom.statement;

import dev.rowloom.fragment.RawFragment;

/**
 * The points of an update.
 *
 * <p>Only Rowloom implements it.
 */
public interface UpdateCustomization extends Customization<UpdateCustomization> {

    /** Adds SQL between {@code update} and the table. */
    UpdateCustomization afterUpdateKeyword(RawFragment sql);
}
