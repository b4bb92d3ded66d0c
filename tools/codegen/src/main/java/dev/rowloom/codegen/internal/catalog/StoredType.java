package dev.rowloom.codegen.internal.catalog;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a column holds, in terms that are the same on every engine. */
public sealed interface StoredType {

    StoredType UNKNOWN = new Unsupported("Rowloom has no such type");

    StoredType SINGLE_PRECISION = new Scalar(
            Builtin.DOUBLE, "it keeps only about 7 digits, so eq and cursors can miss a value that was written");

    static StoredType of(Builtin type) {
        return new Scalar(type, null);
    }

    /**
     * One of Rowloom's own types.
     *
     * @param caveat how the column differs from what the type promises, if it does
     */
    record Scalar(Builtin type, @Nullable String caveat) implements StoredType {}

    /**
     * The engine's enum.
     *
     * @param name the type's name, or that of its column if it has none
     * @param declared the name as {@code nativeEnumOf} takes it
     */
    record Enumeration(String schema, String name, String declared, List<String> labels) implements StoredType {}

    /** An array of one dimension. */
    record Array(StoredType element) implements StoredType {}

    /** A type that no field can stand for. */
    record Unsupported(String reason) implements StoredType {}
}
