package dev.rowloom.statement;

/**
 * A rule for every statement of a connection. It runs on each execution, on the calling thread, after the statement's
 * own {@code customizeQuery}, so it may read the state of a request. It is not called for subqueries.
 *
 * <p>You may implement it.
 */
@FunctionalInterface
public interface QueryCustomizer {

    /**
     * Returns the customization that it was given, or one made from it. For the points of one kind of statement, test
     * it with {@code instanceof SelectCustomization} and its kin.
     */
    Customization<?> customize(Customization<?> query);
}
