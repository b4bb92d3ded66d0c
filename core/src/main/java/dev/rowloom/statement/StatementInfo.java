package dev.rowloom.statement;

import java.util.List;
import java.util.Map;

/**
 * What customizers and listeners can tell about a statement.
 *
 * <p>Only Rowloom implements it.
 */
public interface StatementInfo {

    /** Returns what the statement does. */
    StatementKind kind();

    /** Returns the statement's name. If it was given none, that is its kind and main table, as in "select track". */
    String name();

    /**
     * Returns the declared names of the tables that the statement mentions, with their schemas, each once and the main
     * one first. Those behind relations, subqueries and the parts of fragments are included.
     */
    List<String> tables();

    /** Returns the statement's metadata, in the order given. */
    Map<String, Object> metadata();
}
