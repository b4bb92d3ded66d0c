package dev.rowloom.internal.schema;

import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.catalog.StoredType;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.spi.catalog.CatalogColumn;
import dev.rowloom.spi.catalog.CatalogTable;
import dev.rowloom.spi.catalog.CatalogType;

/** Describes a catalog's entries for tools, without what only planning needs. */
public final class CatalogModels {

    private CatalogModels() {}

    public static CatalogTable of(StoredTable table) {
        return new CatalogTable(
                table.schema(),
                table.name(),
                table.view(),
                table.comment(),
                Lists.map(table.columns(), CatalogModels::column),
                table.primaryKey(),
                table.indexes().stream()
                        .filter(index -> index.unique()
                                && !index.partial()
                                && !index.columns().contains(""))
                        .map(StoredTable.Index::columns)
                        .toList(),
                Lists.map(
                        table.foreignKeys(),
                        key -> new CatalogTable.ForeignKey(key.columns(), key.schema(), key.table(), key.targets())));
    }

    private static CatalogColumn column(StoredColumn column) {
        CatalogColumn.Fill fill = switch (column.fill()) {
            case NONE -> CatalogColumn.Fill.NONE;
            case DEFAULT -> CatalogColumn.Fill.DEFAULT;
            case GENERATED -> CatalogColumn.Fill.GENERATED;
            case ALWAYS_GENERATED -> CatalogColumn.Fill.ALWAYS_GENERATED;
            case COMPUTED -> CatalogColumn.Fill.COMPUTED;
        };
        return new CatalogColumn(
                column.name(),
                type(column.type()),
                column.spelling().names(),
                column.nullable(),
                fill,
                column.comment());
    }

    private static CatalogType type(StoredType type) {
        if (type instanceof StoredType.Scalar scalar) {
            return new CatalogType.Scalar(
                    scalar.kind() == Kind.UUID ? "UUID_TYPE" : scalar.kind().name(), scalar.caveat());
        }
        if (type instanceof StoredType.Enumeration own) {
            return new CatalogType.Enumeration(own.schema(), own.name(), own.declared(), own.labels());
        }
        if (type instanceof StoredType.Native own) {
            return new CatalogType.Native(own.name());
        }
        return type instanceof StoredType.Array array
                ? new CatalogType.Array(type(array.element()))
                : new CatalogType.Unsupported(((StoredType.Unsupported) type).reason());
    }
}
