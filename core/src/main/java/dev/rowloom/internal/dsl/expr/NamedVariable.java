package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.tree.VariableRef;
import dev.rowloom.internal.type.ValueType;
import org.jspecify.annotations.Nullable;

/** A variable. */
public record NamedVariable<T, E extends Expr<T>>(String name, DeclaredType<T, E> type) implements Variable<T, E> {

    public NamedVariable {
        Names.require(name, "name of a variable");
    }

    @Override
    public E value() {
        return type.wrap(new VariableRef(name, type.valueType()));
    }

    public static <T> StatementClauses bind(StatementClauses extras, Variable<T, ?> variable, @Nullable T value) {
        NamedVariable<?, ?> named = Unwrap.own(variable, NamedVariable.class, "variable");
        ValueType type = named.type.valueType();
        if (value == null && !type.optional()) {
            throw new QueryDefinitionException("The variable \"" + named.name
                    + "\" is required, but was bound to null. Declare its type optional().");
        }
        StatementClauses.Binding binding =
                new StatementClauses.Binding(new VariableRef(named.name, type), Values.of(value, type), false);
        return extras.withVariables(Lists.append(extras.variables(), binding));
    }
}
