package dev.rowloom.internal.dialect;

import dev.rowloom.FailureKind;
import dev.rowloom.internal.catalog.IndexSql;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.postgresql.PostgreSqlDriver;
import dev.rowloom.internal.list.Lists;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns of the constraint that a statement broke: in the driver's message, or by its name in the catalog. */
public final class ConstraintColumns {

    /** Each is tied to the start of the message, and has the SQL that names the columns. */
    private static final List<Pattern> IN_MESSAGE = Stream.of(
                    // MySQL and MariaDB
                    "(?:Column|Field) '([^']+)' (?:cannot be null|doesn't have a default value)",
                    "(?:Data truncation: )?(?:Data too long|Out of range value|Data truncated) for column '([^']+)'",
                    "Cannot add or update a child row: .*?, CONSTRAINT `[^`]+` FOREIGN KEY \\(([^)]+)\\)",
                    "CONSTRAINT `[^`.]+\\.([^`]+)` failed for",
                    // SQLite
                    "\\[SQLITE_CONSTRAINT_\\w+][^(]*\\((?:UNIQUE|NOT NULL|CHECK) constraint failed: (?!index ')(.+)\\)\\z")
            .map(form -> Pattern.compile("(?s)(?:\\(conn=\\d+\\) )?" + form))
            .toList();

    /** In any language, H2 first quotes a key with its columns, or a column with its type. */
    private static final Pattern KEY_IN_H2_MESSAGE =
            Pattern.compile("[^\"]*\"(?:[^\"(]| \"\")*? (?:ON [^(]+|FOREIGN KEY)\\(([^)]+)\\)");

    private static final Pattern COLUMN_IN_H2_MESSAGE = Pattern.compile("[^\"]*\"+([^\" ]+)");

    private ConstraintColumns() {}

    /** Returns names of a table's columns, or nothing if they are not known. */
    public static List<String> of(SQLException failure, @Nullable StoredTable table) {
        if (failure instanceof ColumnViolation own) {
            return own.columns();
        }
        if (table == null) {
            return List.of();
        }
        String name = ConstraintNames.of(failure);
        FailureKind kind = SqlError.of(failure).kind();
        List<String> inMessage = SqlError.causesOf(failure)
                .flatMap(cause -> Stream.ofNullable(textOf(cause, kind)))
                .findFirst()
                .map(sql -> IndexSql.columnsIn(sql, Lists.map(table.columns(), StoredColumn::name)))
                .orElse(List.of());
        return inMessage.isEmpty() && name != null
                ? table.constraints().getOrDefault(name.toLowerCase(Locale.ROOT), List.of())
                : inMessage;
    }

    private static @Nullable String textOf(Throwable failure, FailureKind kind) {
        String driver = failure.getClass().getName();
        if (driver.startsWith("org.postgresql.")) {
            String column = PostgreSqlDriver.columnOf(failure);
            return column == null ? null : '"' + column + '"';
        }
        List<Pattern> forms = IN_MESSAGE;
        if (driver.startsWith("org.h2.")) {
            forms = List.of(
                    kind == FailureKind.NOT_NULL || kind == FailureKind.INVALID_VALUE
                            ? COLUMN_IN_H2_MESSAGE
                            : KEY_IN_H2_MESSAGE);
        }
        return forms.stream()
                .map(form -> form.matcher(String.valueOf(failure.getMessage())))
                .filter(Matcher::lookingAt)
                .map(match -> match.group(1))
                .findFirst()
                .orElse(null);
    }
}
