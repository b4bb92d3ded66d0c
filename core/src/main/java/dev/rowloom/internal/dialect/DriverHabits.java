package dev.rowloom.internal.dialect;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** What must be done on a JDBC connection around a statement. A dialect overrides what its driver does differently. */
public interface DriverHabits {

    DriverHabits STANDARD = new DriverHabits() {};

    /** The start of the names of the SQL functions that {@link #installFunctions} makes. */
    String FUNCTION_PREFIX = "rowloom_";

    /** A kind of rule that the schema has for its rows. */
    enum Violation {
        UNIQUE,
        FOREIGN_KEY,
        /** A length, a range, a check or {@code not null}. */
        VALUE
    }

    /** Undoes a setting that would outlive its statement. */
    interface Undo extends AutoCloseable {

        Undo NOTHING = () -> {};

        @Override
        void close() throws SQLException;
    }

    /** Makes Rowloom's own SQL functions available on a connection. */
    default void installFunctions(Connection connection) throws SQLException {}

    default Undo limitTime(Statement statement, int seconds) throws SQLException {
        statement.setQueryTimeout(seconds);
        return Undo.NOTHING;
    }

    default boolean isTimeout(SQLException failure) {
        return failure instanceof SQLTimeoutException || "57014".equals(failure.getSQLState());
    }

    /** Tells whether a text could not be converted to the character set of the column that it was compared with. */
    default boolean isCharacterSetClash(SQLException failure) {
        return "22P05".equals(failure.getSQLState());
    }

    /** Returns the rule of the schema that a write broke, or null if it failed for another reason. */
    default @Nullable Violation violationOf(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        return switch (state) {
            case "23505", "23P01" -> Violation.UNIQUE;
            case "23001", "23503", "23506" -> Violation.FOREIGN_KEY;
            default -> state.startsWith("22") || state.startsWith("23") ? Violation.VALUE : null;
        };
    }

    /** Tells whether a failure has rolled back the whole transaction, so that later statements start a new one. */
    default boolean rolledBackTransaction(Connection connection, SQLException failure) {
        String state = failure.getSQLState();
        return state != null && state.startsWith("40");
    }

    /** Tells whether a transaction can be in a state where a commit returns normally and rolls it back. */
    default boolean abortsQuietly() {
        return false;
    }

    /** Tells whether the transaction is in the state of {@link #abortsQuietly}. */
    default boolean isAborted(Connection connection) throws SQLException {
        return false;
    }
}
