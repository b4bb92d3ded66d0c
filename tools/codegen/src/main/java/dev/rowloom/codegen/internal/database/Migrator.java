package dev.rowloom.codegen.internal.database;

import dev.rowloom.codegen.CodegenException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.flywaydb.core.internal.sqlscript.FlywaySqlScriptException;
import org.jspecify.annotations.Nullable;

/** Builds the schema of a throw-away database from migrations or from scripts. */
public final class Migrator {

    private final List<Path> migrations;
    private final @Nullable Scripts scripts;
    private final Map<String, String> placeholders;

    /** Checks the files, before a database is started for them. */
    public Migrator(List<Path> migrations, List<Path> scripts, Map<String, String> placeholders) {
        if (!migrations.isEmpty() && !scripts.isEmpty()) {
            throw new CodegenException("Both migrations and scripts are set, and their order is unknown. Keep one.");
        }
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

    public void migrate(Connector connector) {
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
                                ? "\nIt ran on H2. If it is for another engine, set url to a jdbc:tc: URL or to jdbc:sqlite::memory:."
                                : "");
            }
        }
        return "Flyway cannot build the schema: " + connector.describe(failure, placeholders.values());
    }
}
