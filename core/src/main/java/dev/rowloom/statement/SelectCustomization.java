package dev.rowloom.statement;

import dev.rowloom.fragment.RawFragment;

/**
 * The points of a query.
 *
 * <p>Only Rowloom implements it.
 */
public interface SelectCustomization extends Customization<SelectCustomization> {

    /** Adds SQL right after {@code select}, before {@code distinct}. */
    SelectCustomization afterSelectKeyword(RawFragment sql);

    /** Adds SQL after {@code distinct}, before the columns. It must not add a column, since rows are read by position. */
    SelectCustomization beforeColumns(RawFragment sql);

    /** Adds a window definition. The keyword {@code window} and the commas are supplied. */
    SelectCustomization customWindow(RawFragment sql);

    /** Adds sort keys before the query's own. The keywords and the commas are supplied. */
    SelectCustomization beforeOrderByItems(RawFragment sql);

    /** Adds sort keys after the query's own. The keywords and the commas are supplied. */
    SelectCustomization afterOrderByItems(RawFragment sql);

    /** Adds SQL before the opening bracket, when the query is used as a WITH query. */
    SelectCustomization beforeWithQuery(RawFragment sql);

    /** Adds SQL after the closing bracket, when the query is used as a WITH query. */
    SelectCustomization afterWithQuery(RawFragment sql);
}
