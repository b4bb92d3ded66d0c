package dev.rowloom;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A filter, sort, pick, page or cursor from outside the program is wrong, or passes a limit. Its message is safe to show
 * to whoever sent it: it has names, and no value or SQL. In Spring MVC it is a 400.
 */
public final class InvalidQueryException extends RowloomException {

    private static final long serialVersionUID = 1L;

    private final String path;
    private final String problem;
    private final String[] choices;

    /** Creates an exception whose problem is one or more whole sentences. */
    public InvalidQueryException(String path, String problem, List<String> choices) {
        this(path, problem, choices, null);
    }

    /** Creates an exception that another one may have caused. */
    public InvalidQueryException(String path, String problem, List<String> choices, @Nullable Throwable cause) {
        super(
                (path.isEmpty() ? "" : path + ": ")
                        + problem
                        + (choices.isEmpty() ? "" : " Use one of: " + String.join(", ", choices) + "."),
                cause);
        this.path = path;
        this.problem = problem;
        this.choices = choices.toArray(String[]::new);
    }

    /** Returns where in the input the fault is, as in {@code filter.or[1].name}. It is empty for the whole. */
    public String path() {
        return path;
    }

    /** Returns what is wrong there. */
    public String problem() {
        return problem;
    }

    /** Returns the names that are valid there, or nothing if the fault is not in a name. */
    public List<String> choices() {
        return List.of(choices);
    }
}
