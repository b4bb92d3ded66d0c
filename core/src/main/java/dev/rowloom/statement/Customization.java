package dev.rowloom.statement;

import dev.rowloom.fragment.RawFragment;

/**
 * The points that every statement offers for raw SQL. Each method returns a new customization. Several fragments at one
 * point add up, in order.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <C> the customization of this kind of statement
 */
public interface Customization<C extends Customization<C>> extends StatementInfo {

    /** Adds SQL before the statement. Text with no parts may differ on each execution and still share a plan. */
    C beforeQuery(RawFragment sql);

    /**
     * Adds SQL after the statement. A comment may differ on each execution and still share a plan. A query's lock or limit
     * applies to its own rows, also where lists move those into a derived table, or else the query is refused.
     */
    C afterQuery(RawFragment sql);

    /** Names the statement for logs, metrics and errors. Use a fixed name, never one made from a request. */
    C queryExecutionName(String name);

    /** Attaches a value for customizers and listeners, in place of any under that key. It never enters the SQL. */
    C queryExecutionMetadata(String key, Object value);
}
