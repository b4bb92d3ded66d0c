package dev.rowloom.differential;

import dev.rowloom.differential.Model.Across;
import dev.rowloom.differential.Model.Aggregate;
import dev.rowloom.differential.Model.Call;
import dev.rowloom.differential.Model.Col;
import dev.rowloom.differential.Model.Column;
import dev.rowloom.differential.Model.Constant;
import dev.rowloom.differential.Model.Domain;
import dev.rowloom.differential.Model.IfValue;
import dev.rowloom.differential.Model.InList;
import dev.rowloom.differential.Model.Kind;
import dev.rowloom.differential.Model.Nested;
import dev.rowloom.differential.Model.Nulls;
import dev.rowloom.differential.Model.Op;
import dev.rowloom.differential.Model.Output;
import dev.rowloom.differential.Model.Query;
import dev.rowloom.differential.Model.Ref;
import dev.rowloom.differential.Model.Related;
import dev.rowloom.differential.Model.Sort;
import dev.rowloom.differential.Model.Step;
import dev.rowloom.differential.Model.Term;
import dev.rowloom.differential.Model.Via;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes up expressions, conditions and sorts. */
final class TermMaker {
    private static final List<Op> COMPARISONS = List.of(Op.EQ, Op.NE, Op.LT, Op.LE, Op.GT, Op.GE, Op.IS, Op.IS_NOT);
    private static final List<Step> TO_ONE = List.of(
            new Step(Via.PARENT, Kind.SINGLE),
            new Step(Via.HOME, Kind.SINGLE),
            new Step(Via.PARENT, Kind.PAIR),
            new Step(Via.TWIN, Kind.SINGLE),
            new Step(Via.TWIN, Kind.PAIR));

    private final Choices choices;
    private final QueryMaker queries;
    private final Random variation;

    /** With a {@code variation}, the same choices give the same query with other values. */
    TermMaker(Choices choices, QueryMaker queries, Random variation) {
        this.choices = choices;
        this.queries = queries;
        this.variation = variation;
    }

    int number(int bound) {
        int chosen = choices.below(bound);
        return variation == null ? chosen : variation.nextInt(bound);
    }

    Object sample(Domain type) {
        return type.samples.get(number(type.samples.size()));
    }

    Domain type() {
        return choices.among(Domain.values(), 8, 2, 3, 3, 1, 1, 1);
    }

    Step toOne() {
        return choices.among(TO_ONE);
    }

    Ref row(Scope scope) {
        int source = choices.oneIn(3)
                ? choices.among(scope.tables())
                : scope.tables().get(0);
        return new Ref(source, choices.parts(choices.weighted(12, 3, 1), this::toOne));
    }

    Column column(Ref row, Domain type) {
        return new Column(
                row,
                choices.among(
                        Stream.of(Col.values()).filter(col -> col.type == type).toList()));
    }

    Term any(Scope scope) {
        return choices.part(() -> {
            List<Output> outputs = Model.plus(scope.summaries(), scope.columns());
            return !outputs.isEmpty() && !choices.oneIn(scope.tables().isEmpty() ? 4 : 2)
                    ? choices.among(outputs)
                    : value(scope, type());
        });
    }

    Term value(Scope scope, Domain type) {
        return choices.part(() -> {
            int deep = scope.depth() > 0 ? 1 : 0;
            int related = scope.tables().isEmpty() || type == Domain.BOOL || type == Domain.GRADE
                    ? 0
                    : type == Domain.LONG ? 20 : 1;
            return switch (choices.weighted(14, 4 * deep, related * deep, deep, type == Domain.BOOL ? 20 * deep : 0)) {
                case 0 -> leaf(scope, type);
                case 1 -> computed(scope.shallower(), type);
                case 2 -> aggregateOfRelation(scope, type);
                case 3 -> new Nested(type, Op.SCALAR, null, queries.scalar(scope.nested(), type));
                default -> condition(scope.shallower(), false);
            };
        });
    }

    private Term leaf(Scope scope, Domain type) {
        List<Output> outputs = Model.plus(scope.summaries(), scope.columns()).stream()
                .filter(output -> output.type() == type)
                .toList();
        return switch (choices.weighted(scope.tables().isEmpty() ? 0 : 12, outputs.isEmpty() ? 0 : 12, 1)) {
            case 0 -> column(row(scope), type);
            case 1 -> choices.among(outputs);
            default -> new Constant(type, sample(type));
        };
    }

    private Term operand(Scope scope, Domain type) {
        return choices.part(() -> choices.oneIn(2) ? value(scope, type) : new Constant(type, sample(type)));
    }

    private Term computed(Scope scope, Domain type) {
        List<Op> general = List.of(Op.COALESCE, Op.NULL_IF, Op.CASE);
        Op op = choices.among(Model.plus(
                general,
                switch (type) {
                    case INT -> List.of(Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.ABS, Op.GREATEST, Op.LENGTH);
                    case LONG, DECIMAL -> List.of(Op.ADD, Op.NEGATE, Op.GREATEST);
                    case TEXT -> List.of(Op.CONCAT, Op.GREATEST);
                    default -> List.<Op>of();
                }));
        return new Call(
                type,
                op,
                switch (op) {
                    case LENGTH -> List.of(value(scope, Domain.TEXT));

                    case NEGATE, ABS -> List.of(value(scope, type));
                    case CASE -> List.of(value(scope, type), operand(scope, type), condition(scope, false));
                    default -> List.of(value(scope, type), operand(scope, type));
                });
    }

    private Term aggregateOfRelation(Scope scope, Domain type) {
        Related relation = queries.relation(scope.nested());
        Aggregate aggregate = aggregate(Scope.empty(0).withTable(relation.source()), type);
        return new Across(type, aggregate.op(), relation, aggregate.operand());
    }

    /** The scope must hold only the rows that are aggregated. */
    Aggregate aggregate(Scope own, Domain type) {
        Op op = choices.among(
                type == Domain.LONG ? List.of(Op.COUNT, Op.SUM, Op.COUNT_DISTINCT) : List.of(Op.MIN, Op.MAX));
        if (op == Op.COUNT && !choices.oneIn(4)) {
            return new Aggregate(type, op, null);
        }
        Term operand = value(own, op == Op.SUM ? Domain.INT : type == Domain.LONG ? type() : type);
        return new Aggregate(type, op, operand);
    }

    /** Makes a condition for {@code where} and its kin, or null for none. */
    Term filter(Scope scope, int oneIn) {
        return choices.part(() -> choices.oneIn(oneIn) ? condition(scope, true) : null);
    }

    Term condition(Scope scope, boolean skippable) {
        return choices.part(() -> {
            int deep = scope.depth() > 0 ? 1 : 0;
            Scope inner = scope.shallower();
            return switch (choices.weighted(
                    8,
                    2,
                    2,
                    1,
                    1,
                    1,
                    skippable ? 2 : 0,
                    5 * deep,
                    2 * deep,
                    scope.tables().isEmpty() ? 0 : 4 * deep,
                    2 * deep)) {
                case 0 -> {
                    Term left = any(inner);
                    yield test(choices.among(COMPARISONS), left, operand(inner, left.type()));
                }
                case 1 -> test(Op.IS_NULL, any(inner));
                case 2 -> inList(any(inner));
                case 3 ->
                    test(Op.BETWEEN, value(inner, Domain.INT), operand(inner, Domain.INT), operand(inner, Domain.INT));
                case 4 ->
                    test(
                            choices.oneIn(2) ? Op.STARTS_WITH : Op.CONTAINS,
                            value(inner, Domain.TEXT),
                            operand(inner, Domain.TEXT));
                case 5 -> leaf(scope, Domain.BOOL);
                case 6 -> new IfValue(Domain.BOOL, value(inner, Domain.INT), number(3) == 2 ? 1 : null);
                case 7 ->
                    test(choices.oneIn(3) ? Op.AND : Op.OR, condition(inner, skippable), condition(inner, skippable));
                case 8 -> test(Op.NOT, condition(inner, skippable));
                case 9 -> testOfRelation(scope.nested(), skippable);
                default -> testOfSubquery(scope);
            };
        });
    }

    private Term inList(Term operand) {
        // Past 8 a list is padded, and past 128 it is one parameter.
        int size = new int[] {1, 0, 2, 11, 140}[choices.weighted(3, 2, 4, 2, 1)];
        List<Object> some = List.of(sample(operand.type()), sample(operand.type()), sample(operand.type()));
        return new InList(
                Domain.BOOL,
                operand,
                IntStream.range(0, size)
                        .mapToObj(i -> some.get(i == size - 1 ? 2 : i % 2))
                        .toList());
    }

    private Term testOfRelation(Scope nested, boolean skippable) {
        Op op = choices.among(List.of(Op.EXISTS, Op.SOME, Op.EVERY, Op.NONE));
        Related relation = queries.relation(nested);
        return new Across(
                Domain.BOOL,
                op,
                relation,
                op == Op.EXISTS ? null : condition(nested.withTable(relation.source()), skippable));
    }

    private Term testOfSubquery(Scope scope) {
        Term operand = choices.oneIn(2) ? any(scope.shallower()) : null;
        Query query = queries.column(scope.nested(), operand == null ? Domain.INT : operand.type());
        return new Nested(Domain.BOOL, operand == null ? Op.EXISTS : Op.IN, operand, query);
    }

    static Term test(Op op, Term... operands) {
        return new Call(Domain.BOOL, op, List.of(operands));
    }

    Sort sort(Term key) {
        return new Sort(key, choices.oneIn(2), choices.among(List.of(Nulls.values())));
    }
}
