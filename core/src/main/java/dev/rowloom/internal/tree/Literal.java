package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;

/** A constant that Rowloom itself writes. It never holds a user's text. */
public record Literal(String sql, ValueType type) implements Node {

    public static final Literal ONE = new Literal("1", ValueType.INT);
    public static final Literal NULL = new Literal("null", ValueType.STRING);
    public static final Literal STAR = new Literal("*", ValueType.STRING);
    public static final Literal PERCENT = new Literal("'%'", ValueType.STRING);
    public static final Literal NO_LIMIT = new Literal(Long.toString(Long.MAX_VALUE), ValueType.BIGINT);

    public static Literal of(int number) {
        return new Literal(Integer.toString(number), ValueType.INT);
    }

    /** Returns a number that says which function is meant, such as the seconds of a unit or the digits to round to. */
    public static Literal constant(long number) {
        return new Literal(Long.toString(number), ValueType.BIGINT);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(Literal.class);
        shape.token(sql);
    }
}
