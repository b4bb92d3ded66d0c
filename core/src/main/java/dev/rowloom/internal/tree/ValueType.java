package dev.rowloom.internal.tree;

import org.jspecify.annotations.Nullable;

/** The type of an expression. Its adapter does not affect the SQL, so it is no part of equality or of a shape. */
public record ValueType(
        Kind kind, boolean optional, @Nullable Adapter adapter) {

    public static final ValueType BOOLEAN = of(Kind.BOOLEAN);
    public static final ValueType STRING = of(Kind.STRING);
    public static final ValueType INT = of(Kind.INT);
    public static final ValueType BIGINT = of(Kind.BIGINT);

    public static ValueType of(Kind kind) {
        return new ValueType(kind, false, null);
    }

    public ValueType withOptional(boolean nullable) {
        return nullable == optional ? this : new ValueType(kind, nullable, adapter);
    }

    public Class<?> javaType() {
        return adapter == null ? kind.javaType() : adapter.javaType();
    }

    /** Returns a small number that is the same for equal types. */
    @SuppressWarnings("EnumOrdinal") // never stored
    int code() {
        return kind.ordinal() * 2 + (optional ? 1 : 0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ValueType type && kind == type.kind && optional == type.optional;
    }

    @Override
    public int hashCode() {
        return code();
    }
}
