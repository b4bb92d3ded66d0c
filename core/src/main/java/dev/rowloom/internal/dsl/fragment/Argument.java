package dev.rowloom.internal.dsl.fragment;

import dev.rowloom.expr.Expr;
import dev.rowloom.fragment.Arg;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.tree.VariableRef;
import org.jspecify.annotations.Nullable;

/**
 * An argument of a reusable fragment.
 *
 * @param takesValue whether the caller passes a Java value, and not an expression
 */
public record Argument<A, T, E extends Expr<T>>(DeclaredType<T, E> type, boolean takesValue) implements Arg<A, E> {

    boolean isOptional() {
        return type.valueType().optional();
    }

    /** Returns what the body sees when the caller passes this. */
    Expr<?> seenAs(@Nullable Object passed) {
        return takesValue ? type.wrap(Values.of(passed, type.valueType())) : type.view(Unwrap.node((Expr<?>) passed));
    }

    /** Returns what the body sees when it is only being checked. */
    Expr<?> standIn() {
        return type.wrap(new VariableRef("argument", type.valueType()));
    }
}
