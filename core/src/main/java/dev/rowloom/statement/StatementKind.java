package dev.rowloom.statement;

/** What a statement does. */
public enum StatementKind {
    /** It reads rows. */
    SELECT,
    /** It adds rows. */
    INSERT,
    /** It changes rows. */
    UPDATE,
    /** It removes rows. */
    DELETE,
    /** It calls a stored procedure. */
    CALL
}
