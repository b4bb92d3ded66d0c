package dev.rowloom.execution;

import java.util.List;

/**
 * Checks a record before a save or a patch writes it. You may implement it. Under Spring Boot there is one for Bean
 * Validation, if that is present. All threads share one instance.
 */
@FunctionalInterface
public interface RecordValidator {

    /**
     * One thing that is wrong.
     *
     * @param path the Java name of each component on the way, and an {@code Integer} for each place in a list
     * @param message what a client may be shown
     */
    record Violation(List<Object> path, String message) {}

    /** Returns all that is wrong with a record. What concerns a field that is not written is then passed over. */
    List<Violation> validate(Object record);
}
