package dev.rowloom.resource;

import dev.rowloom.RowloomException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Something that was asked of a resource does not exist, or a write is refused and nothing of it stays. Its problems are
 * safe to show to the client: they have names, and no value or SQL.
 */
public final class ResourceException extends RowloomException {

    private static final long serialVersionUID = 1L;

    /** What sort of problem it is. */
    public enum Reason {
        /** It does not exist, or is outside the scope. */
        NOT_FOUND,
        /** The resource does not allow it. */
        FORBIDDEN,
        /** It does not agree with the request's target, or with other rows. */
        CONFLICT,
        /** A value is missing or wrong. */
        INVALID,
        /** The object has another version than {@link Resources#IF_MATCH} asks for. */
        STALE
    }

    /**
     * One thing that is wrong.
     *
     * @param pointer its place in the input as JSON:API writes it, such as {@code /data/attributes/title}, or empty
     */
    public record Problem(Reason reason, String pointer, String detail) implements java.io.Serializable {}

    private final Problem[] problems;

    /** Creates an exception for one or more problems. */
    public ResourceException(List<Problem> problems, @Nullable Throwable cause) {
        super(problems.stream().map(Problem::detail).collect(Collectors.joining(" ")), cause);
        if (problems.isEmpty()) {
            throw new IllegalArgumentException("A ResourceException needs at least one problem.");
        }
        this.problems = problems.toArray(Problem[]::new);
    }

    /** Returns all that was found wrong, in the order of the input. */
    public List<Problem> problems() {
        return List.of(problems);
    }
}
