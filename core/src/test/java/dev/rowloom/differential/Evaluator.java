package dev.rowloom.differential;

import dev.rowloom.differential.Model.Across;
import dev.rowloom.differential.Model.Aggregate;
import dev.rowloom.differential.Model.Boxed;
import dev.rowloom.differential.Model.Call;
import dev.rowloom.differential.Model.Col;
import dev.rowloom.differential.Model.Column;
import dev.rowloom.differential.Model.Constant;
import dev.rowloom.differential.Model.IfValue;
import dev.rowloom.differential.Model.InList;
import dev.rowloom.differential.Model.JoinKind;
import dev.rowloom.differential.Model.Joined;
import dev.rowloom.differential.Model.Kind;
import dev.rowloom.differential.Model.Listed;
import dev.rowloom.differential.Model.Nested;
import dev.rowloom.differential.Model.Op;
import dev.rowloom.differential.Model.Origin;
import dev.rowloom.differential.Model.Output;
import dev.rowloom.differential.Model.Page;
import dev.rowloom.differential.Model.Query;
import dev.rowloom.differential.Model.Reached;
import dev.rowloom.differential.Model.Ref;
import dev.rowloom.differential.Model.Related;
import dev.rowloom.differential.Model.Shape;
import dev.rowloom.differential.Model.Sort;
import dev.rowloom.differential.Model.Step;
import dev.rowloom.differential.Model.Stored;
import dev.rowloom.differential.Model.Struct;
import dev.rowloom.differential.Model.Subquery;
import dev.rowloom.differential.Model.Summary;
import dev.rowloom.differential.Model.Term;
import dev.rowloom.differential.Model.Use;
import dev.rowloom.differential.Model.Value;
import dev.rowloom.differential.Model.Via;
import dev.rowloom.differential.Model.Whole;
import dev.rowloom.differential.Model.Windowed;
import dev.rowloom.differential.World.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers a query by nested loops over lists, as the manual describes it. It uses nothing of Rowloom's. */
final class Evaluator {
    /** What a skipped condition gives. */
    static final Object SKIPPED = new Object();

    /** A row of a query: its value, its columns, and the values that it is sorted by. */
    record Result(Object value, List<Object> columns, List<Object> keys) {}

    /** The current row of each source, which is a {@link Row}, a {@link Result} or null. */
    private record Env(int source, Object row, Env outer) {
        static final Env NONE = new Env(-1, null, null);

        Env with(int number, Object current) {
            return new Env(number, current, this);
        }

        Object get(int number) {
            return number == source ? row : outer.get(number);
        }
    }

    private final World world;
    private final boolean nullsAreHighest;

    Evaluator(World world, boolean nullsAreHighest) {
        this.world = world;
        this.nullsAreHighest = nullsAreHighest;
    }

    /** Returns the rows in order, before the query's limit and offset. */
    List<Result> allRows(Query query) {
        return unlimited(query, Env.NONE);
    }

    private List<Result> rows(Query query, Env outer) {
        return page(unlimited(query, outer), query.page());
    }

    static <T> List<T> page(List<T> rows, Page page) {
        return rows.stream()
                .skip(page.offset() == null ? 0 : page.offset())
                .limit(page.limit() == null ? Long.MAX_VALUE : page.limit())
                .toList();
    }

    private List<Result> unlimited(Query query, Env outer) {
        List<Env> rows = List.of(outer);
        Env nothing = outer;
        for (Joined joined : query.from()) {
            rows = join(rows, joined, nothing);
            nothing = nothing.with(joined.source(), null);
        }
        rows = rows.stream()
                .filter(row -> passes(query.where(), row) && isKept(query.shape(), row))
                .toList();
        if (query.summary() != null) {
            rows = query.summary().grouped() ? groups(query.summary(), rows, nothing) : windows(query.summary(), rows);
        }
        List<Result> results = rows.stream()
                .map(row ->
                        new Result(shape(query.shape(), row), values(query.columns(), row), keys(query.order(), row)))
                .toList();
        results = query.distinct() ? results.stream().distinct().toList() : results;
        if (query.combined() != null) {
            results = combine(query, results).stream()
                    .filter(row -> passes(
                            query.combined().where(),
                            Env.NONE.with(query.combined().source(), row)))
                    .toList();
        }
        return results.stream()
                .sorted(Comparator.comparing(Result::keys, order(query.order())))
                .toList();
    }

    private List<Result> combine(Query query, List<Result> first) {
        List<Result> second = new ArrayList<>();
        for (Result row : rows(query.combined().arm(), Env.NONE)) {
            List<Term> columns = query.columns();
            second.add(new Result(
                    row.value,
                    row.columns,
                    query.order().stream()
                            .map(sort -> row.columns.get(columns.indexOf(sort.key())))
                            .toList()));
        }
        return switch (query.combined().op()) {
            case UNION_ALL -> Model.plus(first, second);
            case UNION -> Model.plus(first, second).stream().distinct().toList();
            case INTERSECT -> first.stream().distinct().filter(second::contains).toList();
            case INTERSECT_ALL -> first.stream().filter(second::remove).toList();
            case EXCEPT ->
                first.stream().distinct().filter(row -> !second.contains(row)).toList();
            case EXCEPT_ALL -> first.stream().filter(row -> !second.remove(row)).toList();
        };
    }

    private List<Env> join(List<Env> left, Joined joined, Env nothing) {
        Origin origin = joined.origin();
        boolean keepsRight = joined.kind() == JoinKind.RIGHT || joined.kind() == JoinKind.FULL;
        boolean keepsLeft =
                joined.kind() == JoinKind.LEFT || joined.kind() == JoinKind.FULL || joined.kind() == JoinKind.OPTIONAL;
        List<?> all = origin instanceof Stored stored
                ? world.table(stored.kind())
                : origin instanceof Related relation
                        ? world.table(relation.step().target())
                        : origin instanceof Subquery subquery && subquery.use() != Use.LATERAL
                                ? rows(subquery.query(), Env.NONE)
                                : null;
        Set<Object> matched = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Env> rows = new ArrayList<>();
        for (Env row : left) {
            List<?> candidates = origin instanceof Related relation
                    ? page(targets(relation, row), relation.page())
                    : origin instanceof Reached reached
                            ? Stream.ofNullable(row(reached.row(), row)).toList()
                            : all != null ? all : rows(((Subquery) origin).query(), row);
            List<?> matches = candidates.stream()
                    .filter(other -> passes(joined.on(), row.with(joined.source(), other)))
                    .toList();
            matches.forEach(other -> rows.add(row.with(joined.source(), other)));
            matched.addAll(matches);
            if (matches.isEmpty() && keepsLeft) {
                rows.add(row.with(joined.source(), null));
            }
        }
        if (keepsRight) {
            all.stream()
                    .filter(other -> !matched.contains(other))
                    .forEach(other -> rows.add(nothing.with(joined.source(), other)));
        }
        return rows;
    }

    private List<Env> groups(Summary summary, List<Env> rows, Env nothing) {
        Map<List<Object>, List<Env>> groups = new LinkedHashMap<>();
        if (summary.keys().isEmpty()) {
            groups.put(List.of(), new ArrayList<>());
        }
        rows.forEach(row -> groups.computeIfAbsent(values(summary.keys(), row), key -> new ArrayList<>())
                .add(row));
        List<Env> summed = new ArrayList<>();
        groups.forEach((key, members) -> {
            List<Object> functions = summary.functions().stream()
                    .map(Aggregate.class::cast)
                    .map(function -> aggregate(function.op(), function.operand(), members))
                    .toList();
            summed.add((members.isEmpty() ? nothing : members.get(0))
                    .with(summary.source(), new Result(null, Model.plus(key, functions), null)));
        });
        return summed.stream().filter(group -> passes(summary.having(), group)).toList();
    }

    private List<Env> windows(Summary summary, List<Env> rows) {
        Windowed function = (Windowed) summary.functions().get(0);
        Map<Optional<Object>, List<Env>> partitions = rows.stream()
                .collect(Collectors.groupingBy(row -> Optional.ofNullable(value(function.partition(), row))));
        List<Env> extended = new ArrayList<>();
        for (List<Env> partition : partitions.values()) {
            List<List<Object>> keys =
                    partition.stream().map(row -> keys(function.order(), row)).toList();
            List<Object> operands = partition.stream()
                    .map(row -> function.operand() == null ? null : value(function.operand(), row))
                    .toList();
            for (int i = 0; i < keys.size(); i++) {
                List<Object> own = keys.get(i);
                Comparator<List<Object>> order = order(function.order());
                Object value = function.op() == Op.RANK
                        ? (Object) (1
                                + keys.stream()
                                        .filter(key -> order.compare(key, own) < 0)
                                        .count())
                        : Values.aggregate(
                                Op.SUM,
                                IntStream.range(0, keys.size())
                                        .filter(j -> order.compare(keys.get(j), own) <= 0)
                                        .mapToObj(operands::get)
                                        .toList());
                extended.add(partition.get(i).with(summary.source(), new Result(null, Arrays.asList(value), null)));
            }
        }
        return extended;
    }

    private Object aggregate(Op op, Term operand, List<Env> rows) {
        return Values.aggregate(
                op,
                rows.stream()
                        .map(row -> operand == null ? (Object) true : value(operand, row))
                        .toList());
    }

    /** Returns a relation's rows in order, before its limit and offset. */
    private List<Row> targets(Related relation, Env env) {
        Related before = relation.before();
        List<Row> owners = before == null
                ? Stream.ofNullable(row(relation.owner(), env)).toList()
                : page(targets(before, env), before.page());
        Map<Row, Integer> places = new LinkedHashMap<>();
        List<List<Object>> ownersKeys = owners.stream()
                .map(owner -> before == null ? List.of() : keys(before.order(), env.with(before.source(), owner)))
                .toList();
        for (int i = 0; i < owners.size(); i++) {
            for (Row target : follow(owners.get(i), relation.step())) {
                places.putIfAbsent(target, ownersKeys.indexOf(ownersKeys.get(i)));
            }
        }
        Comparator<Row> byKey = Comparator.comparing(
                        (Row row) -> row.kind == Kind.PAIR ? (Integer) row.get(Col.PART) : 0)
                .thenComparing(row -> (Integer) row.get(Col.ID));
        return places.keySet().stream()
                .filter(row -> passes(relation.where(), env.with(relation.source(), row)))
                .sorted(Comparator.<Row, Integer>comparing(places::get)
                        .thenComparing(
                                row -> keys(relation.order(), env.with(relation.source(), row)),
                                order(relation.order()))
                        .thenComparing(tiesDescend(relation) ? byKey.reversed() : byKey))
                .toList();
    }

    /** Ties go the way of the last sort key. A constant is none. */
    private static boolean tiesDescend(Related relation) {
        return Model.plus(
                        relation.before() == null
                                ? List.<Sort>of()
                                : relation.before().order(),
                        relation.order())
                .stream()
                .filter(sort -> !isConstant(sort.key()))
                .reduce((earlier, later) -> later)
                .map(Sort::descending)
                .orElse(false);
    }

    private static boolean isConstant(Term key) {
        return key instanceof Constant
                || (key instanceof Call call
                        && call.op() == Op.NEGATE
                        && isConstant(call.operands().get(0)));
    }

    private List<Row> follow(Row from, Step step) {
        return world.table(step.target()).stream()
                .filter(to -> leads(from, step.via(), to))
                .toList();
    }

    private boolean leads(Row from, Via via, Row to) {
        boolean samePart = equal(to, Col.PART, from, Col.PART);
        return switch (via) {
            case PARENT -> equal(to, Col.ID, from, Col.PARENT) && (samePart || to.kind != Kind.PAIR);
            case HOME -> equal(to, Col.ID, from, Col.HOME);
            case TWIN ->
                equal(to, Col.ID, from, Col.ID)
                        && (samePart || to.kind != Kind.PAIR)
                        && to.get(Col.N) instanceof Integer n
                        && n >= 1;
            case CHILDREN -> equal(to, Col.PARENT, from, Col.ID);
            case RESIDENTS -> equal(to, Col.HOME, from, Col.ID) && samePart;
            case PEERS -> equal(to, Col.N, from, Col.N);
            case LATER -> (Integer) to.get(Col.ID) > (Integer) from.get(Col.ID) + 2;
            case LINKED ->
                world.table(Kind.LINK).stream()
                        .anyMatch(link -> equal(link, Col.ID, from, Col.ID) && leads(link, Via.PARENT, to));
        };
    }

    private static boolean equal(Row one, Col its, Row other, Col others) {
        return one.get(its) != null && one.get(its).equals(other.get(others));
    }

    private Row row(Ref ref, Env env) {
        Row row = (Row) env.get(ref.source());
        for (Step step : ref.path()) {
            row = row == null ? null : follow(row, step).stream().findFirst().orElse(null);
        }
        return row;
    }

    private List<Env> elements(Listed many, Env env) {
        Related relation = many.relation();
        return page(
                targets(relation, env).stream()
                        .map(row -> env.with(relation.source(), row))
                        .filter(row -> isKept(many.element(), row))
                        .toList(),
                relation.page());
    }

    /** Tests that the required lists of a row are not empty. */
    private boolean isKept(Shape shape, Env env) {
        return !(shape instanceof Struct struct)
                || struct.fields().stream()
                        .noneMatch(field -> field instanceof Listed many
                                && many.required()
                                && elements(many, env).isEmpty());
    }

    private Object shape(Shape shape, Env env) {
        if (shape instanceof Value value) {
            return value(value.term(), env);
        }
        if (shape instanceof Whole whole) {
            return env.get(whole.source()) instanceof Result row ? row.value : null;
        }
        if (shape instanceof Listed many) {
            List<Object> list = elements(many, env).stream()
                    .map(row -> shape(many.element(), row))
                    .toList();
            return !many.first() ? list : list.isEmpty() ? null : list.get(0);
        }
        Map<String, Object> object = new LinkedHashMap<>();
        if (shape instanceof Boxed boxed) {
            Row row = row(boxed.row(), env);
            if (row == null) {
                return null;
            }
            object.put("n", row.get(Col.N));
            object.put("extra", shape(boxed.extra(), env));
            return object;
        }
        Struct struct = (Struct) shape;
        struct.fields().forEach(field -> object.put("f" + object.size(), shape(field, env)));
        boolean missing = switch (struct.nullWhen()) {
            case NEVER -> false;
            case ROW_IS_MISSING -> row(struct.row(), env) == null;
            case SUBQUERY_ROW_IS_MISSING -> env.get(struct.row().source()) == null;
            case FIRST_IS_NULL -> object.get("f0") == null;
            case ALL_ARE_NULL -> object.values().stream().allMatch(Objects::isNull);
        };
        return missing ? null : object;
    }

    private boolean passes(Term condition, Env env) {
        Object value = condition == null ? SKIPPED : value(condition, env);
        return value == SKIPPED || Boolean.TRUE.equals(value);
    }

    private List<Object> values(List<Term> terms, Env env) {
        return terms.stream().map(term -> value(term, env)).toList();
    }

    private List<Object> keys(List<Sort> order, Env env) {
        return values(order.stream().map(Sort::key).toList(), env);
    }

    Comparator<List<Object>> order(List<Sort> order) {
        return (left, right) -> IntStream.range(0, order.size())
                .map(i -> Values.compare(
                        left.get(i),
                        right.get(i),
                        order.get(i).descending(),
                        order.get(i).nulls(),
                        nullsAreHighest))
                .filter(result -> result != 0)
                .findFirst()
                .orElse(0);
    }

    private Object value(Term term, Env env) {
        if (isSkipped(term)) {
            return SKIPPED;
        }
        if (term instanceof Column column) {
            Row row = row(column.row(), env);
            return row == null ? null : row.get(column.col());
        }
        if (term instanceof Output output) {
            return env.get(output.source()) instanceof Result row ? row.columns.get(output.index()) : null;
        }
        if (term instanceof Constant constant) {
            return constant.value();
        }
        if (term instanceof IfValue test) {
            return Values.apply(Op.EQ, value(test.operand(), env), test.value());
        }
        if (term instanceof InList test) {
            return Values.in(value(test.operand(), env), test.values());
        }
        if (term instanceof Call call) {
            Object[] operands = values(call.operands(), env).stream()
                    .filter(value -> value != SKIPPED)
                    .toArray();
            return operands.length < call.operands().size() ? operands[0] : Values.apply(call.op(), operands);
        }
        if (term instanceof Across across) {
            Related relation = across.relation();
            return aggregate(
                    across.op(),
                    across.operand(),
                    page(targets(relation, env), relation.page()).stream()
                            .map(row -> env.with(relation.source(), row))
                            .toList());
        }
        Nested nested = (Nested) term;
        List<Object> column =
                rows(nested.query(), env).stream().map(Result::value).toList();
        return switch (nested.op()) {
            case EXISTS -> !column.isEmpty();
            case IN -> Values.in(value(nested.operand(), env), column);
            default -> column.isEmpty() ? null : column.get(0);
        };
    }

    private static boolean isSkipped(Term term) {
        return (term instanceof IfValue test && test.value() == null)
                || (term instanceof Call call && call.operands().stream().allMatch(Evaluator::isSkipped))
                || (term instanceof Across across && isSkipped(across.operand()));
    }
}
