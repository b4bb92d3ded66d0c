package dev.rowloom.internal.build;

import dev.rowloom.internal.tree.Selection;
import dev.rowloom.projection.Projection;

/** An object that can be selected. */
abstract class Projected<R> extends Selected<R> implements Projection<R> {

    @Override
    public final Projection<R> asRequired() {
        return of(new Selection.Wrapped(selection(), Selection.Wrapped.Step.REQUIRE, null));
    }
}
