package dev.rowloom.spi.catalog;

import dev.rowloom.expr.SqlTypes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a column is best declared. */
public sealed interface CatalogType {

    /**
     * One of Rowloom's own types.
     *
     * @param constant the name of its constant in {@link SqlTypes}, such as {@code BIGINT}
     * @param caveat how the column differs from what the type promises, if it does
     */
    record Scalar(String constant, @Nullable String caveat) implements CatalogType {}

    /**
     * The engine's enum.
     *
     * @param name the type's name, or that of its column if it has none
     * @param declared the name as {@code nativeEnumOf} takes it
     */
    record Enumeration(String schema, String name, String declared, List<String> labels) implements CatalogType {}

    /** An array of one dimension. */
    record Array(CatalogType element) implements CatalogType {}

    /**
     * A type that only this engine has.
     *
     * @param name as {@link SqlTypes#nativeType} takes it
     */
    record Native(String name) implements CatalogType {}

    /** A type that none of Rowloom's reads, compares and writes exactly. */
    record Unsupported(String reason) implements CatalogType {}
}
