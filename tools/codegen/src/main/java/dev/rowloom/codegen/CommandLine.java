package dev.rowloom.codegen;

import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs {@link Codegen} with arguments of the form {@code --setting=value}. {@code --help} lists them. */
public final class CommandLine {

    private static final String USAGE = """
            Generates Rowloom's table classes. Each argument is --setting=value. Repeat those marked + for more values.

              --packageName      The package of the classes (required)
              --outputDirectory  The source root to write to (required)
              --url              A live database, or where to make a throw-away one for migrations and scripts
              --user             The database's user
              --password         Its password. The default is the environment variable ROWLOOM_PASSWORD
              --migrations     + A directory of Flyway migrations
              --scripts        + A file of SQL
              --placeholders   + name=value, for the migrations
              --schemas        + A schema to read. The default is the connection's own
              --includes       + A table to generate, where * is any text. The default is all
              --excludes       + A table to leave out
              --typeOverrides  + table.column=TYPE or type:sqlType=TYPE
              --names          + table=ClassName, table.column=fieldName or table.relation()=methodName
              --primaryKeys    + table=column,column, for a view or a table with no key
              --generatedKeys  + table.column, for a key that the database fills
              --requiredColumns+ table.column, for a column that never holds null
              --optionalColumns+ table.column, for a column that can read as null
              --relations      + table.column=target, or a pattern such as *_id
              --tablePrefixes  + A start of names to leave out, such as wp_
              --classSuffix      The end of each class's name
              --records          true, for a record of each table's columns
              --changelog        A changelog of Liquibase's, in place of migrations
            """;
    private static final Pattern ARGUMENT = Pattern.compile("--(\\w+)=(.*)", Pattern.DOTALL);

    private final Map<String, List<String>> unread = new LinkedHashMap<>();

    private CommandLine(List<String> arguments) {
        for (int i = 0; i < arguments.size(); i++) {
            Matcher argument = ARGUMENT.matcher(arguments.get(i));
            if (!argument.matches()) {
                // By its place, since it could be a password.
                throw new CodegenException("Argument " + (i + 1) + " is not of the form --setting=value. See --help.");
            }
            unread.computeIfAbsent(argument.group(1), name -> new ArrayList<>()).add(argument.group(2));
        }
    }

    /** Generates the classes. On a failure it prints one message to standard error, and exits with status 1. */
    public static void main(String[] args) {
        int status = run(List.of(args), System.out, System.err);
        if (status != 0) {
            System.exit(status);
        }
    }

    static int run(List<String> arguments, PrintStream out, PrintStream err) {
        if (arguments.contains("--help")) {
            out.print(USAGE);
            return 0;
        }
        try {
            CodegenResult result = new CommandLine(arguments).settings().generate();
            result.warnings().forEach(warning -> err.println("Warning: " + warning));
            out.println(result.summary());
            return 0;
        } catch (CodegenException | InvalidPathException e) {
            err.println("Error: " + e.getMessage());
            return 1;
        }
    }

    private Codegen settings() {
        String password = one("password");
        String changelog = one("changelog");
        Codegen codegen = Codegen.of(required("packageName"), Path.of(required("outputDirectory")))
                .url(one("url"))
                .user(one("user"))
                .password(password != null ? password : System.getenv("ROWLOOM_PASSWORD"))
                .migrations(all("migrations").stream().map(Path::of).toList())
                .scripts(all("scripts").stream().map(Path::of).toList())
                .placeholders(all("placeholders"))
                .schemas(all("schemas"))
                .includes(all("includes"))
                .excludes(all("excludes"))
                .typeOverrides(all("typeOverrides"))
                .names(all("names"))
                .primaryKeys(all("primaryKeys"))
                .generatedKeys(all("generatedKeys"))
                .requiredColumns(all("requiredColumns"))
                .optionalColumns(all("optionalColumns"))
                .relations(all("relations"))
                .tablePrefixes(all("tablePrefixes"))
                .classSuffix(one("classSuffix"))
                .records(flag("records"))
                .changelog(changelog == null ? null : Path.of(changelog));
        if (!unread.isEmpty()) {
            throw new CodegenException(
                    "There is no setting --" + unread.keySet().iterator().next() + ". See --help.");
        }
        return codegen;
    }

    private List<String> all(String setting) {
        return Objects.requireNonNullElse(unread.remove(setting), List.of());
    }

    private @Nullable String one(String setting) {
        List<String> values = all(setting);
        if (values.size() > 1) {
            throw new CodegenException("--" + setting + " is given " + values.size() + " times. Give it once.");
        }
        return values.isEmpty() ? null : values.get(0);
    }

    private boolean flag(String setting) {
        String value = Objects.requireNonNullElse(one(setting), "false");
        if (!value.matches("(?i)true|false")) {
            throw new CodegenException("--" + setting + " must be true or false.");
        }
        return Boolean.parseBoolean(value);
    }

    private String required(String setting) {
        String value = one(setting);
        if (value == null || value.isBlank()) {
            throw new CodegenException("--" + setting + " is missing. See --help.");
        }
        return value;
    }
}
