package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.internal.catalog.Schema;
import dev.rowloom.spi.catalog.CatalogColumn;
import dev.rowloom.spi.catalog.CatalogTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Turns a schema into the model of its classes. */
public final class Modeller {

    private final String packageName;
    private final TypeOverrides overrides;
    private final Renames renames;
    private final NameRules rules;
    private final Warnings warnings;

    /** Checks the form of the settings, before a database is started for them. */
    public Modeller(
            String packageName, List<String> typeOverrides, List<String> names, NameRules rules, Warnings warnings) {
        this.rules = rules;
        this.packageName = packageName;
        this.overrides = new TypeOverrides(typeOverrides);
        this.renames = new Renames(names);
        this.warnings = warnings;
    }

    public Model model(Schema schema) {
        ClassNames classNames = new ClassNames(schema, renames, rules, warnings);
        Enums enums = new Enums(packageName, classNames);
        ColumnTypes types = new ColumnTypes(schema, overrides, enums, warnings);
        List<Draft> drafts = new ArrayList<>();
        for (CatalogTable table : schema.tables()) {
            Map<String, Model.Field> fields = fields(table, types, schema.declared());
            if (fields.isEmpty() || table.name().isBlank()) {
                warnings.add(
                        table.label(),
                        "left out, because it has no name or no column that can be read. Mend it, or add it to excludes.");
            } else {
                drafts.add(new Draft(table, rules.stemOf(table.name()), classNames.ofTable(table), fields));
            }
        }
        RelationFinder relations = new RelationFinder(drafts, renames, warnings);
        overrides.requireAllUsed();
        renames.requireAllUsed();

        Scope constants = Scope.ofMembers();
        List<Model.TableClass> tables = new ArrayList<>();
        for (Draft draft : drafts) {
            CatalogTable table = draft.table();
            tables.add(new Model.TableClass(
                    draft.className(),
                    constants.claim(JavaNames.constant(
                            draft.className().replaceFirst("(?<=.)" + Pattern.quote(rules.classSuffix()) + "$", ""))),
                    table.schema().equals(schema.defaultSchema())
                            ? null
                            : schema.declared().apply(table.schema()),
                    schema.declared().apply(table.name()),
                    table.view(),
                    table.comment(),
                    List.copyOf(draft.fields().values()),
                    relations.of(draft)));
        }
        return new Model(tables, enums.classes());
    }

    private Map<String, Model.Field> fields(CatalogTable table, ColumnTypes types, UnaryOperator<String> declared) {
        Map<CatalogColumn, JavaType> typed = new LinkedHashMap<>();
        for (CatalogColumn column : table.columns()) {
            if (column.name().isEmpty()) {
                warnings.add(table.label(), "a column with no name is left out. Give it one.");
            } else {
                types.of(table, column).ifPresent(type -> typed.put(column, type));
            }
        }
        // A part of a key is not unique, and Rowloom would trust it.
        boolean wholeKey =
                typed.keySet().stream().map(CatalogColumn::name).toList().containsAll(table.primaryKey());
        if (!wholeKey) {
            warnings.add(
                    table.label(),
                    "no primary key is declared, because a column of it is left out. Give that one a type in typeOverrides.");
        }
        Scope scope = Scope.ofMembers();
        Map<String, Model.Field> fields = new LinkedHashMap<>();
        typed.forEach((column, type) -> {
            boolean key = table.primaryKey().contains(column.name());
            String name = renames.ofColumn(table, column.name()).orElseGet(() -> JavaNames.variable(column.name()));
            fields.put(
                    column.name(),
                    new Model.Field(
                            scope.claim(name, table.labelOf(column.name()), warnings),
                            table.view() && !key ? "column" : declaration(table, column, key && wholeKey),
                            declared.apply(column.name()),
                            type,
                            column.nullable() && !key,
                            column.comment()));
        });
        return fields;
    }

    private static String declaration(CatalogTable table, CatalogColumn column, boolean key) {
        if (key) {
            // SQLite would also make up an integer key that is meant to be another table's.
            boolean generated = column.fill().isGenerated() && !table.isInForeignKey(column.name());
            return generated ? "generatedPrimaryKey" : "primaryKey";
        }
        return switch (column.fill()) {
            case NONE -> "column";
            case DEFAULT, GENERATED -> "columnWithDefault";
            case ALWAYS_GENERATED, COMPUTED -> "computedColumn";
        };
    }
}
