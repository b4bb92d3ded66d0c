package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Sequence;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.dsl.fragment.TypedTemplate;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.SequenceName;
import dev.rowloom.internal.type.ValueType;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The sequences and functions that a database holds. */
public final class Routines {

    private static final Pattern FUNCTION_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*(\\.[\\p{L}_][\\p{L}\\d_]*)*");

    private Routines() {}

    public static <T extends Number> Sequence<T> sequence(String name, SqlType<T, NumberExpr<T>> type) {
        SequenceName sequence = new SequenceName(Names.parts(Names.require(name, "name of a sequence")));
        ValueType values = DeclaredType.of(type).valueType();
        return new DeclaredSequence<>(
                new NumberExpression<>(Operation.of(Operator.NEXT_VALUE, values, sequence)),
                new NumberExpression<>(Operation.of(Operator.CURRENT_VALUE, values, sequence)));
    }

    /** The name is never quoted, since MySQL would take a quoted built-in function for a stored one. */
    public static <T, E extends Expr<T>> E call(String name, SqlType<T, E> type, Expr<?>... arguments) {
        if (!FUNCTION_NAME.matcher(Names.require(name, "name of a function")).matches()) {
            throw new QueryDefinitionException("The name of a function must be plain words with dots between, and "
                    + name + " is not. For a name in quotes use fragmentWithType(..).");
        }
        String template = IntStream.range(0, arguments.length)
                .mapToObj(index -> "{" + index + "}")
                .collect(Collectors.joining(", ", name + "(", ")"));
        return new TypedTemplate<>(DeclaredType.of(type), false).sql(template, arguments);
    }

    private record DeclaredSequence<T extends Number>(NumberExpr<T> nextValue, NumberExpr<T> currentValue)
            implements Sequence<T> {}
}
