package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.internal.catalog.Schema;
import dev.rowloom.spi.catalog.CatalogTable;
import dev.rowloom.spi.catalog.CatalogType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Names the classes of the package. Tables choose first, so that a new enum never renames one. */
final class ClassNames {

    private final Scope scope = Scope.ofFiles();
    private final Map<List<String>, String> tables = new HashMap<>();
    private final List<String> prefixedSchemas;
    private final Warnings warnings;

    ClassNames(Schema schema, Renames renames, NameRules rules, Warnings warnings) {
        this.prefixedSchemas = schema.schemas().subList(1, schema.schemas().size());
        this.warnings = warnings;
        for (CatalogTable table : schema.tables()) {
            renames.ofTable(table).ifPresent(name -> claim(table, name));
        }
        for (CatalogTable table : schema.tables()) {
            if (!tables.containsKey(table.path())) {
                String name = natural(table.schema(), rules.stemOf(table.name())) + rules.classSuffix();
                claim(table, JavaNames.isTakenClass(name) ? name + "Table" : name);
            }
        }
    }

    private void claim(CatalogTable table, String name) {
        tables.put(table.path(), scope.claim(name, table.label(), warnings));
    }

    private String natural(String schema, String name) {
        return (prefixedSchemas.contains(schema) ? JavaNames.type(schema) : "") + JavaNames.type(name);
    }

    String ofTable(CatalogTable table) {
        return Objects.requireNonNull(tables.get(table.path()));
    }

    String ofEnum(CatalogType.Enumeration type) {
        String name = natural(type.schema(), type.name());
        return scope.claim(JavaNames.isTakenClass(name) || scope.has(name) ? name + "Enum" : name);
    }
}
