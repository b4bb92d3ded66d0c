package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.CodegenException;
import dev.rowloom.codegen.internal.catalog.Schema;
import dev.rowloom.spi.catalog.CatalogTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Applies {@code includes} and {@code excludes}. */
public final class TableFilter {

    /** Those of Flyway, Liquibase, Rails, Django, Prisma, Alembic, Entity Framework, Knex and Goose. */
    private static final List<String> HISTORY_TABLES = List.of(
            "flyway_schema_history",
            "databasechangelog",
            "databasechangeloglock",
            "schema_migrations",
            "ar_internal_metadata",
            "django_migrations",
            "_prisma_migrations",
            "alembic_version",
            "__efmigrationshistory",
            "knex_migrations",
            "knex_migrations_lock",
            "goose_db_version");

    private final List<String> includes;
    private final List<NamePattern> excludes;

    public TableFilter(List<String> includes, List<String> excludes) {
        this.includes = includes;
        this.excludes = Stream.concat(
                        excludes.stream(),
                        HISTORY_TABLES.stream().filter(name -> includes.stream().noneMatch(name::equalsIgnoreCase)))
                .map(NamePattern::new)
                .toList();
    }

    public Schema apply(Schema schema) {
        List<NamePattern> included = new ArrayList<>();
        for (String include : includes) {
            NamePattern pattern = new NamePattern(include);
            if (schema.tables().stream().noneMatch(table -> pattern.matches(table.path()))) {
                throw new CodegenException("In includes, \"" + include + "\" matches no table of " + schema.schemas()
                        + ". Give a name in which * stands for any text, and set schemas if the table is elsewhere.");
            }
            included.add(pattern);
        }
        List<CatalogTable> tables = schema.tables().stream()
                .filter(table -> (included.isEmpty() || matchesAny(included, table)) && !matchesAny(excludes, table))
                .toList();
        if (tables.isEmpty()) {
            throw new CodegenException("There is no table to generate in " + schema.schemas()
                    + ". Check url, schemas and excludes, and that the user may see the tables.");
        }
        return schema.withTables(tables);
    }

    private static boolean matchesAny(List<NamePattern> patterns, CatalogTable table) {
        return patterns.stream().anyMatch(pattern -> pattern.matches(table.path()));
    }
}
