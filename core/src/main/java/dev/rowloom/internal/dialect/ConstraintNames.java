package dev.rowloom.internal.dialect;

import dev.rowloom.FailureKind;
import dev.rowloom.internal.dialect.postgresql.PostgreSqlDriver;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the name of the constraint that a statement broke. Only PostgreSQL gives it apart from its message. */
public final class ConstraintNames {

    /** Each is tied to a place that no value of the row can reach: the start of the message, or its end. */
    private static final List<Pattern> IN_MESSAGE = Stream.of(
                    // MySQL and MariaDB. MySQL puts the table before the name of a key.
                    "Duplicate entry '.*' for key '(?:[^.']*\\.)?([^']+)'\\z",
                    "Cannot [\\w ]+: a foreign key constraint fails \\(.*?, CONSTRAINT `([^`]+)`",
                    "Check constraint '([^']+)' is violated",
                    "CONSTRAINT `([^`]+)` failed for",
                    // SQLite, which gives the expression of a check that has no name.
                    "\\[SQLITE_CONSTRAINT_CHECK][^(]*\\(CHECK constraint failed: ([\\p{L}_][\\p{L}\\w]*)\\)\\z",
                    "\\[SQLITE_CONSTRAINT_UNIQUE][^(]*\\(UNIQUE constraint failed: index '([^']+)'\\)\\z")
            .map(form -> Pattern.compile("(?s)(?:\\(conn=\\d+\\) )?" + form))
            .toList();

    /** In any language, H2 quotes the name and a colon, or the schema and the name of a key. Before 2.4 it is that of its index. */
    private static final Pattern IN_H2_MESSAGE =
            Pattern.compile("[^\"]*\"(?:([^\":.]+): |[^\". ]+\\.([^\" ]+) (?:INDEX|ON) )");

    private ConstraintNames() {}

    public static @Nullable String of(SQLException failure) {
        FailureKind kind = SqlError.of(failure).kind();
        if (kind != FailureKind.DUPLICATE_KEY && kind != FailureKind.FOREIGN_KEY && kind != FailureKind.CHECK) {
            return null;
        }
        return SqlError.causesOf(failure)
                .map(ConstraintNames::ofItself)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable String ofItself(Throwable failure) {
        String driver = failure.getClass().getName();
        String message = String.valueOf(failure.getMessage());
        if (driver.startsWith("org.postgresql.")) {
            return PostgreSqlDriver.constraintOf(failure);
        }
        if (driver.startsWith("org.h2.")) {
            Matcher match = IN_H2_MESSAGE.matcher(message);
            return match.lookingAt()
                    ? asDeclared(
                            match.group(1) != null
                                    ? match.group(1)
                                    : match.group(2).replaceFirst("_INDEX_\\p{XDigit}+$", ""))
                    : null;
        }
        return IN_MESSAGE.stream()
                .map(form -> form.matcher(message))
                .filter(Matcher::lookingAt)
                .map(match -> match.group(1))
                .findFirst()
                .orElse(null);
    }

    /** H2 has it in upper case, where its author hardly did. */
    private static String asDeclared(String name) {
        return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name;
    }
}
