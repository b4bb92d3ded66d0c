package dev.rowloom.expr;

/**
 * An IP address or network of PostgreSQL's. It sorts by its number.
 *
 * <p>Only Rowloom implements it.
 */
public interface NetworkExpr extends Expr<String> {

    /** Tests that it is in a network, such as {@code 10.0.0.0/8}, or is that network. */
    Condition isWithin(String network);

    /** Tests that it is a network which holds this address or network. */
    Condition contains(String address);
}
