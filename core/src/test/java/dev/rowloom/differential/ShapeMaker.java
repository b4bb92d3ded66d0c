package dev.rowloom.differential;

import dev.rowloom.differential.Model.Boxed;
import dev.rowloom.differential.Model.Call;
import dev.rowloom.differential.Model.Col;
import dev.rowloom.differential.Model.Column;
import dev.rowloom.differential.Model.Constant;
import dev.rowloom.differential.Model.Domain;
import dev.rowloom.differential.Model.Listed;
import dev.rowloom.differential.Model.NullWhen;
import dev.rowloom.differential.Model.Op;
import dev.rowloom.differential.Model.Ref;
import dev.rowloom.differential.Model.Related;
import dev.rowloom.differential.Model.Shape;
import dev.rowloom.differential.Model.Struct;
import dev.rowloom.differential.Model.Term;
import dev.rowloom.differential.Model.Value;
import dev.rowloom.differential.Model.Whole;
import java.util.List;

/** Makes up projections. */
final class ShapeMaker {
    private final Choices choices;
    private final TermMaker terms;
    private final QueryMaker queries;

    ShapeMaker(Choices choices, TermMaker terms, QueryMaker queries) {
        this.choices = choices;
        this.terms = terms;
        this.queries = queries;
    }

    /** Makes the object of a query's row. Its first field is a value, so that it has a column as a subquery. */
    Struct outermost(Scope scope, boolean mayDropRows) {
        return choices.part(() -> new Struct(
                NullWhen.NEVER,
                null,
                Model.plus(
                        List.<Shape>of(new Value(terms.any(scope))),
                        choices.parts(choices.below(4), () -> field(scope, mayDropRows)))));
    }

    private Shape field(Scope scope, boolean mayDropRows) {
        int related = scope.tables().isEmpty() ? 0 : 1;
        int deep = scope.depth() > 0 ? related : 0;
        List<Whole> keyed =
                scope.rows().stream().filter(row -> row.required() != null).toList();
        return switch (choices.weighted(
                6,
                5 * deep,
                2 * deep,
                2 * deep,
                2 * related,
                related,
                keyed.isEmpty() ? 0 : 8,
                scope.rows().isEmpty() ? 0 : 6)) {
            case 0 -> new Value(terms.any(scope));
            case 1 -> many(scope.nested(), mayDropRows);
            case 2 -> new Boxed(terms.row(scope), choices.part(() -> field(scope.shallower(), false)));
            case 3 -> struct(scope.shallower());
            case 4 -> columns(scope);
            case 5 -> {
                Ref row = terms.row(scope);
                yield withDefaults(NullWhen.ROW_IS_MISSING, row, new Column(row, Col.ID));
            }
            case 6 -> {
                Whole row = choices.among(keyed);
                yield withDefaults(NullWhen.SUBQUERY_ROW_IS_MISSING, new Ref(row.source(), List.of()), row.required());
            }
            default -> choices.among(scope.rows());
        };
    }

    private Shape many(Scope nested, boolean mayDropRows) {
        Related relation = queries.relation(nested);
        Scope inner = nested.withTable(relation.source());
        Shape element = choices.part(() -> switch (choices.weighted(2, 4, 1)) {
            case 0 -> new Value(terms.any(inner));
            case 1 -> new Struct(NullWhen.NEVER, null, choices.parts(1 + choices.below(3), () -> field(inner, true)));
            default -> new Boxed(new Ref(relation.source(), List.of()), choices.part(() -> field(inner, false)));
        });
        return new Listed(relation, choices.oneIn(4), mayDropRows && choices.oneIn(8), element);
    }

    private Shape struct(Scope scope) {
        // Required values that come from no one join make an object that is never null.
        List<Shape> required = List.of(
                new Value(TermMaker.test(
                        Op.IS_NULL, new Column(new Ref(scope.tables().get(0), List.of()), Col.N))),
                new Value(new Constant(Domain.INT, 0)));
        boolean marked = choices.oneIn(2);
        return new Struct(
                marked ? NullWhen.FIRST_IS_NULL : NullWhen.NEVER,
                null,
                Model.plus(
                        marked ? Model.plus(List.of(new Value(terms.any(scope))), required) : required,
                        choices.parts(choices.below(3), () -> field(scope, false))));
    }

    /** Makes an object of one table, with fields that have a value even where an outer join found no row. */
    private Shape withDefaults(NullWhen nullWhen, Ref row, Term required) {
        Term otherwise = new Constant(Domain.INT, terms.number(3));
        return new Struct(
                nullWhen,
                row,
                List.of(
                        new Value(new Call(Domain.INT, Op.COALESCE, List.of(required, otherwise))),
                        new Value(TermMaker.test(Op.IS_NULL, required)),
                        new Value(required)));
    }

    private Shape columns(Scope scope) {
        Ref row = terms.row(scope);
        if (choices.oneIn(3)) {
            Ref other = new Ref(row.source(), Model.plus(row.path(), List.of(terms.toOne())));
            return new Struct(
                    NullWhen.ALL_ARE_NULL,
                    null,
                    List.of(new Value(new Column(row, Col.N)), new Value(new Column(other, Col.S))));
        }
        // A to-one relation's object needs no required column.
        Col second = row.path().isEmpty() || choices.oneIn(2) ? Col.ID : Col.S;
        return new Struct(
                NullWhen.ROW_IS_MISSING,
                row,
                List.of(new Value(new Column(row, Col.N)), new Value(new Column(row, second))));
    }
}
