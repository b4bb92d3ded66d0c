package dev.rowloom.execution;

import java.sql.Connection;

/** The least that a transaction is shielded from others. An engine may give more: SQLite is always serializable. */
public enum Isolation {
    /** It sees nothing that others have not committed. */
    READ_COMMITTED(Connection.TRANSACTION_READ_COMMITTED),
    /** Also, a row that it reads again is unchanged by others. */
    REPEATABLE_READ(Connection.TRANSACTION_REPEATABLE_READ),
    /** The outcome is as if such transactions ran one after another. One that cannot fit in fails, and can be retried. */
    SERIALIZABLE(Connection.TRANSACTION_SERIALIZABLE);

    private final int jdbcLevel;

    Isolation(int jdbcLevel) {
        this.jdbcLevel = jdbcLevel;
    }

    /** Returns the constant of {@link Connection} for this level. */
    public int jdbcLevel() {
        return jdbcLevel;
    }
}
