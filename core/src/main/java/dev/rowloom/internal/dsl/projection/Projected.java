package dev.rowloom.internal.dsl.projection;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.BooleanExpression;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.reflect.JacksonAnnotations;
import dev.rowloom.internal.request.FieldTrees;
import dev.rowloom.internal.request.Notes;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.projection.Projection;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** An object that can be selected. */
abstract class Projected<R> extends Selected<R> implements Projection<R> {

    @Override
    public final Projection<R> asRequired() {
        return of(new Selection.Wrapped(selection(), Selection.Wrapped.Step.REQUIRE, null));
    }

    @Override
    public final Projection<R> hiding(String... paths) {
        return noting(new Notes.Hiding(List.of(paths)));
    }

    @Override
    public final Projection<R> revealing(String... paths) {
        return noting(new Notes.Revealing(List.of(paths)));
    }

    @Override
    public final Projection<R> writable(String... paths) {
        return noting(new Notes.Writable(List.of(paths)));
    }

    @Override
    public final Condition in(Collection<? extends R> objects) {
        return new BooleanExpression(ColumnsIn.test(selection(), objects));
    }

    @Override
    public final Projection<R> filterableBy(String... paths) {
        return noting(new Notes.Only(true, List.of(paths)));
    }

    @Override
    public final Projection<R> sortableBy(String... paths) {
        return noting(new Notes.Only(false, List.of(paths)));
    }

    @Override
    public final Projection<R> searchableBy(String... paths) {
        return noting(new Notes.Searchable(List.of(paths)));
    }

    @Override
    public final Projection<R> withTextSearch(Function<String, Condition> match) {
        return noting(new Notes.TextMatch(match.andThen(Unwrap::node), null));
    }

    @Override
    public final Projection<R> withTextSearch(
            Function<String, Condition> match, Function<String, Expr<? extends Number>> rank) {
        return noting(new Notes.TextMatch(match.andThen(Unwrap::node), rank.andThen(Unwrap::node)));
    }

    @Override
    public final Projection<R> facetableBy(String... paths) {
        return noting(new Notes.Facetable(List.of(paths)));
    }

    @Override
    @SuppressWarnings("unchecked") // the operand is converted to the type
    public final <T> Projection<R> withFilterRule(String path, SqlType<T, ?> operand, Function<T, Condition> rule) {
        return noting(new Notes.Rule(path, typeOf(operand), false, value -> Unwrap.node(rule.apply((T) value))));
    }

    @Override
    @SuppressWarnings("unchecked") // each operand is converted to the type
    public final <T> Projection<R> withListFilterRule(
            String path, SqlType<T, ?> operand, Function<List<T>, Condition> rule) {
        return noting(new Notes.Rule(path, typeOf(operand), true, values -> Unwrap.node(rule.apply((List<T>) values))));
    }

    private static ValueType typeOf(SqlType<?, ?> type) {
        return Unwrap.own(type, DeclaredType.class, "type").valueType();
    }

    private Projection<R> noting(Note note) {
        Selection noted = new Selection.Noted(selection(), note);
        FieldTrees.of(noted, JacksonAnnotations.INSTANCE); // a wrong path fails here, and not in a request
        return of(noted);
    }
}
