package dev.rowloom.codegen.internal.database;

import dev.rowloom.codegen.CodegenException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.flywaydb.core.internal.sqlscript.FlywaySqlScriptException;
import org.jspecify.annotations.Nullable;

/** Builds the schema of a throw-away database from migrations or from scripts. */
public final class Migrator {

    private static final Pattern SOURCE = Pattern.compile("(?i)\\.(sql|xml|ya?ml|json)$");

    private final List<Path> migrations;
    private final List<Path> scriptFiles;
    private final @Nullable Scripts scripts;
    private final @Nullable Path changelog;
    private final Map<String, String> placeholders;

    /** Checks the files, before a database is started for them. */
    public Migrator(
            List<Path> migrations, List<Path> scripts, @Nullable Path changelog, Map<String, String> placeholders) {
        if (Collections.frequency(List.of(migrations.isEmpty(), scripts.isEmpty(), changelog == null), false) > 1) {
            throw new CodegenException(
                    "More than one of migrations, scripts and changelog is set, and their order is unknown. Keep one.");
        }
        if (changelog != null && !Files.isRegularFile(changelog)) {
            throw new CodegenException("There is no file " + changelog.toAbsolutePath()
                    + ". The changelog must be a file, with no prefix such as classpath:.");
        }
        this.changelog = changelog;
        this.scriptFiles = scripts;
        for (Path directory : migrations) {
            if (!Files.isDirectory(directory)) {
                throw new CodegenException("There is no directory " + directory.toAbsolutePath()
                        + ". Each of migrations must be a directory, with no prefix such as classpath:.");
            }
        }
        this.migrations = migrations;
        this.scripts = scripts.isEmpty() ? null : new Scripts(scripts);
        this.placeholders = placeholders;
    }

    /** Refuses, before anything runs, a file that has such text outside its comments. */
    void requireNoMatch(Pattern reachingOut) {
        List<Path> roots = changelog == null
                ? Stream.concat(migrations.stream(), scriptFiles.stream()).toList()
                : List.of(Objects.requireNonNull(changelog.toAbsolutePath().getParent()));
        for (Path root : roots) {
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.filter(each -> each.equals(root)
                                ? Files.isRegularFile(each)
                                : SOURCE.matcher(each.toString()).find())
                        .toList()) {
                    String text =
                            Files.readString(file, StandardCharsets.ISO_8859_1).replaceAll("(?m)^[ \t]*(--|#).*", "");
                    for (Map.Entry<String, String> placeholder : placeholders.entrySet()) {
                        text = text.replace("${" + placeholder.getKey() + "}", placeholder.getValue());
                    }
                    Matcher found = reachingOut.matcher(text);
                    if (found.find()) {
                        throw new CodegenException(
                                "Line " + text.substring(0, found.end()).split("\n", -1).length + " of " + file
                                        + " names or changes another database of the server, so nothing was run. Remove that, or set url to a jdbc:tc: URL.");
                    }
                }
            } catch (IOException e) {
                throw new CodegenException("Cannot read " + root.toAbsolutePath() + " ("
                        + e.getClass().getSimpleName() + "). Check its permissions.");
            }
        }
    }

    public void migrate(Connector connector) {
        if (changelog != null) {
            Changelogs.run(changelog, placeholders, connector);
            return;
        }
        int applied;
        try {
            applied = configuration()
                    .dataSource(new ConnectorDataSource(connector))
                    .load()
                    .migrate()
                    .migrationsExecuted;
        } catch (FlywayException e) {
            throw new CodegenException(explain(e, connector));
        }
        if (applied == 0) {
            throw new CodegenException("There is no migration in " + migrations
                    + ". Flyway takes files with names such as V1__tables.sql. Give any others as scripts.");
        }
    }

    private FluentConfiguration configuration() {
        FluentConfiguration flyway = Flyway.configure(Migrator.class.getClassLoader())
                .loggers(QuietLog.class.getName())
                .mixed(true);
        // PostgreSQL would build an index concurrently only once the transaction that holds Flyway's lock had ended.
        flyway.configuration(Map.of("flyway.postgresql.transactional.lock", "false"));
        if (scripts != null) {
            return flyway.resourceProvider(scripts)
                    .placeholderReplacement(false)
                    .executeInTransaction(false);
        }
        return flyway.placeholders(placeholders)
                .locations(migrations.stream()
                        .map(directory -> "filesystem:" + directory.toAbsolutePath())
                        .toArray(String[]::new));
    }

    private String explain(FlywayException failure, Connector connector) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof FlywaySqlScriptException failed) {
                return "The statement at line " + failed.getLineNumber() + " of "
                        + failed.getResource().getAbsolutePathOnDisk() + " failed: "
                        + connector.describe(
                                Objects.requireNonNullElse(failed.getCause(), failed), placeholders.values())
                        + (connector.isH2()
                                ? "\nIt ran on H2. If it is for another engine, set url to a server of that engine, to a jdbc:tc: URL or to jdbc:sqlite::memory:."
                                : "");
            }
        }
        return "Flyway cannot build the schema: " + connector.describe(failure, placeholders.values());
    }
}
