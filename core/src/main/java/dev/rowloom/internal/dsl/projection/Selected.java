package dev.rowloom.internal.dsl.projection;

import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.projection.Projection;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Anything that can be selected. */
public abstract class Selected<T> implements Selectable<T> {

    public abstract Selection selection();

    public static <T> Projection<T> of(Selection selection) {
        return new Projected<>() {
            @Override
            public Selection selection() {
                return selection;
            }
        };
    }

    @Override
    public final <U> Selectable<U> map(Function<? super T, ? extends U> function) {
        return of(new Selection.Wrapped(
                selection(), Selection.Wrapped.Step.MAP, Objects.requireNonNull(function, "function")));
    }

    @Override
    public final Selectable<Optional<T>> toOptional() {
        return of(new Selection.Wrapped(selection(), Selection.Wrapped.Step.TO_OPTIONAL, null));
    }
}
