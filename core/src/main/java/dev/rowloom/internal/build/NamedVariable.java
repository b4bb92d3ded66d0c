package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Extras;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.ValueType;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.tree.VariableRef;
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

    public static <T> Extras bind(Extras extras, Variable<T, ?> variable, @Nullable T value) {
        NamedVariable<?, ?> named = Parts.own(variable, NamedVariable.class, "variable");
        ValueType type = named.type.valueType();
        if (value == null && !type.optional()) {
            throw new QueryDefinitionException("The variable \"" + named.name
                    + "\" is required, but was bound to null. Declare its type optional().");
        }
        Extras.Binding binding = new Extras.Binding(new VariableRef(named.name, type), Values.of(value, type), false);
        return extras.withVariables(Lists.append(extras.variables(), binding));
    }
}
