package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.CodegenException;
import dev.rowloom.codegen.internal.catalog.Schema;
import dev.rowloom.spi.catalog.CatalogColumn;
import dev.rowloom.spi.catalog.CatalogTable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Adds to a schema what its catalog lacks: keys, nullability and foreign keys. */
public final class Hints {

    private final List<Assignment> primaryKeys;
    private final List<String> generatedKeys;
    private final List<String> required;
    private final List<String> optional;
    private final List<String> relations;
    private final NameRules names;

    public Hints(
            List<String> primaryKeys,
            List<String> generatedKeys,
            List<String> required,
            List<String> optional,
            List<String> relations,
            NameRules names) {
        this.primaryKeys = primaryKeys.stream()
                .map(entry -> Assignment.parse("primaryKeys", entry))
                .toList();
        this.generatedKeys = generatedKeys;
        this.required = required;
        this.optional = optional;
        this.relations = relations;
        this.names = names;
    }

    public Schema apply(Schema schema) {
        for (Assignment key : primaryKeys) {
            if (schema.tables().stream().noneMatch(table -> new NamePattern(key.key()).matches(table.path()))) {
                throw key.refusal("matches no generated table. Correct it, or remove it.");
            }
        }
        requireColumns("generatedKeys", generatedKeys, schema);
        requireColumns("requiredColumns", required, schema);
        requireColumns("optionalColumns", optional, schema);
        return schema.withTables(
                new DeclaredRelations(schema.tables().stream().map(this::hinted).toList(), names).with(relations));
    }

    private static void requireColumns(String setting, List<String> patterns, Schema schema) {
        for (String pattern : patterns) {
            if (schema.tables().stream()
                    .noneMatch(table ->
                            table.columns().stream().anyMatch(column -> names(List.of(pattern), table, column)))) {
                throw new CodegenException(
                        "In " + setting + ", \"" + pattern
                                + "\" matches no column of a generated table. Give table.column, in which * stands for any text.");
            }
        }
    }

    private static boolean names(List<String> patterns, CatalogTable table, CatalogColumn column) {
        return patterns.stream().anyMatch(pattern -> new NamePattern(pattern).matches(table.pathOf(column.name())));
    }

    private CatalogTable hinted(CatalogTable table) {
        List<String> key = primaryKeys.stream()
                .filter(entry -> new NamePattern(entry.key()).matches(table.path()))
                .findFirst()
                .map(entry -> columnsOf(table, entry.value(), entry))
                .orElse(table.primaryKey());
        List<CatalogColumn> columns = table.columns().stream()
                .map(column -> new CatalogColumn(
                        column.name(),
                        column.type(),
                        column.typeNames(),
                        // No engine is reliable about the nulls that a view's joins make.
                        names(optional, table, column)
                                || ((column.nullable() || table.view()) && !names(required, table, column)),
                        names(generatedKeys, table, column) ? CatalogColumn.Fill.GENERATED : column.fill(),
                        column.comment()))
                .toList();
        return new CatalogTable(
                table.schema(),
                table.name(),
                table.view(),
                table.comment(),
                columns,
                key,
                key.equals(table.primaryKey())
                        ? table.uniqueKeys()
                        : Stream.concat(table.uniqueKeys().stream(), Stream.of(key))
                                .toList(),
                table.foreignKeys());
    }

    /** Returns the stored names of columns that an entry lists with commas. */
    static List<String> columnsOf(CatalogTable table, String list, Assignment entry) {
        return Stream.of(list.split(",", -1))
                .map(String::strip)
                .map(name -> table.columns().stream()
                        .map(CatalogColumn::name)
                        .filter(name::equalsIgnoreCase)
                        .min(Comparator.comparing(stored -> !stored.equals(name)))
                        .orElseThrow(() -> entry.refusal(
                                "names \"" + name + "\", which is no column of " + table.label() + ". Correct it.")))
                .toList();
    }
}
