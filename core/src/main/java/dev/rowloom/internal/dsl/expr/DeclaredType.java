package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.lang.invoke.MethodType;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A type, with the class of expression that it makes. */
public final class DeclaredType<T, E extends Expr<T>> implements SqlType<T, E> {

    private final ValueType type;
    private final Function<Node, E> wrapper;

    DeclaredType(ValueType type, Function<Node, E> wrapper) {
        this.type = type;
        this.wrapper = wrapper;
    }

    public static <T extends Number> SqlType<T, NumberExpr<T>> number(Kind kind) {
        return new DeclaredType<T, NumberExpr<T>>(ValueType.of(kind), NumberExpression::new);
    }

    public static <T> SqlType<T, TimeExpr<T>> time(Kind kind) {
        return new DeclaredType<T, TimeExpr<T>>(ValueType.of(kind), TimeExpression::new);
    }

    public static SqlType<OffsetDateTime, TimeExpr<OffsetDateTime>> offsetDateTime() {
        Adapter atUtc = new Adapter(
                OffsetDateTime.class,
                instant -> ((Instant) instant).atOffset(ZoneOffset.UTC),
                time -> ((OffsetDateTime) time).toInstant());
        return new DeclaredType<OffsetDateTime, TimeExpr<OffsetDateTime>>(
                ValueType.of(Kind.INSTANT).withAdapter(atUtc), TimeExpression::new);
    }

    public static <T> SqlType<T, Expr<T>> plain(Kind kind) {
        return new DeclaredType<T, Expr<T>>(ValueType.of(kind), PlainExpression::new);
    }

    public static SqlType<String, TextExpr> text() {
        return new DeclaredType<>(ValueType.STRING, TextExpression::new);
    }

    public static SqlType<Boolean, Condition> condition() {
        return new DeclaredType<>(ValueType.BOOLEAN, BooleanExpression::new);
    }

    public static SqlType<String, JsonExpr> json() {
        return new DeclaredType<>(ValueType.of(Kind.JSON), JsonExpression::new);
    }

    @SuppressWarnings("unchecked") // the only implementation, with the same type arguments
    public static <T, E extends Expr<T>> DeclaredType<T, E> of(SqlType<T, E> type) {
        return Unwrap.own(type, DeclaredType.class, "type");
    }

    @Override
    public SqlType<T, E> optional() {
        return new DeclaredType<>(type.withOptional(true), wrapper);
    }

    @Override
    @SuppressWarnings("unchecked") // the tree is untyped, and hands each function only values of its own type
    public <U> SqlType<U, Expr<U>> adapt(Class<U> javaType, Function<T, U> read, Function<U, T> write) {
        Function<Object, Object> reading = (Function<Object, Object>) Objects.requireNonNull(read, "read");
        Function<Object, Object> writing = (Function<Object, Object>) Objects.requireNonNull(write, "write");
        Adapter inner = type.adapter();
        Class<?> boxed =
                javaType.isPrimitive() ? MethodType.methodType(javaType).wrap().returnType() : javaType;
        Adapter outer = new Adapter(boxed, reading, writing);
        return new DeclaredType<U, Expr<U>>(
                type.withAdapter(inner == null ? outer : inner.followedBy(outer)), PlainExpression::new);
    }

    public E param(@Nullable T value) {
        return wrap(Values.of(value, type));
    }

    public ValueType valueType() {
        return type;
    }

    public E wrap(Node node) {
        return wrapper.apply(node);
    }

    /** Returns an expression of the same Java type as one of this type, if it is also stored the same way. */
    public E view(Node node) {
        Expression.requireSameKind(type, node.type());
        return wrap(node);
    }
}
