package dev.rowloom.codegen.internal.model;

import dev.rowloom.spi.catalog.CatalogTable;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A table's class before it has relations.
 *
 * @param stem the name of the table without its prefix
 * @param fields by the stored name of their column, in the table's order
 */
record Draft(CatalogTable table, String stem, String className, Map<String, Model.Field> fields) {

    List<Model.Field> fieldsOf(List<String> columns) {
        return columns.stream().map(fields::get).filter(Objects::nonNull).toList();
    }

    List<String> fieldNamesOf(List<String> columns) {
        return fieldsOf(columns).stream().map(Model.Field::name).toList();
    }

    /** Returns the table's name as a part of a method's. */
    String noun() {
        return JavaNames.camelCase(stem);
    }
}
