package dev.rowloom.internal.build;

import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.projection.Projection;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Anything that can be selected. */
abstract class Selected<T> implements Selectable<T> {

    abstract Selection selection();

    static <T> Projection<T> of(Selection selection) {
        return new Projected<>() {
            @Override
            Selection selection() {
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
