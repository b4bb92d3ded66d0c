package dev.rowloom.differential;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** A query as plain data. Each source of rows has a number, by which terms name it. A part that is absent is null. */
final class Model {
    private Model() {}

    enum Grade {
        LOW,
        MIDDLE,
        HIGH
    }

    /** A type with the values that rows and constants take. All collations put these texts in one order. */
    enum Domain {
        INT(0, 1, 2, 3, 4, -1),
        BOOL(true, false),
        TEXT("a", "b", "ab", "", "a%", "ba"),
        LONG(0L, 1L, 2L, 3L),
        DECIMAL(new BigDecimal("0.25"), new BigDecimal("1.5"), new BigDecimal("-2"), new BigDecimal("11")),
        DATE(LocalDate.of(2024, 2, 29), LocalDate.of(1999, 12, 31), LocalDate.of(2024, 3, 31)),
        GRADE(Grade.LOW, Grade.MIDDLE, Grade.HIGH);

        @SuppressWarnings("ImmutableEnumChecker") // the list and its values are immutable
        final List<Object> samples;

        Domain(Object... samples) {
            this.samples = List.of(samples);
        }
    }

    /** The tables. Their keys are id, (part, id), and none: the last two repeat whole rows. */
    enum Kind {
        SINGLE,
        PAIR,
        KEYLESS,
        LINK
    }

    enum Col {
        ID(Domain.INT),
        N(Domain.INT),
        S(Domain.TEXT),
        PARENT(Domain.INT),
        HOME(Domain.INT),
        PART(Domain.INT),
        FLAG(Domain.BOOL),
        AMOUNT(Domain.DECIMAL),
        SINCE(Domain.DATE),
        GRADE(Domain.GRADE),
        TOTAL(Domain.LONG);

        final Domain type;

        Col(Domain type) {
            this.type = type;
        }
    }

    /** The relations that every table declares. The first three lead to one row. */
    enum Via {
        PARENT,
        HOME,
        TWIN,
        CHILDREN,
        RESIDENTS,
        PEERS,
        LATER,
        LINKED;

        boolean toOne() {
            return compareTo(TWIN) <= 0;
        }
    }

    record Step(Via via, Kind target) {}

    /** The row of a source, or one that is reached from it by to-one relations. */
    record Ref(int source, List<Step> path) {}

    enum Op {
        EQ,
        NE,
        LT,
        LE,
        GT,
        GE,
        IS,
        IS_NOT,
        IS_NULL,
        BETWEEN,
        CONTAINS,
        STARTS_WITH,
        AND,
        OR,
        NOT,
        ADD,
        SUBTRACT,
        NEGATE,
        ABS,
        CONCAT,
        LENGTH,
        COALESCE,
        NULL_IF,
        GREATEST,
        CASE,
        EXISTS,
        SOME,
        EVERY,
        NONE,
        IN,
        SCALAR,
        COUNT,
        COUNT_DISTINCT,
        SUM,
        MIN,
        MAX,
        RANK
    }

    sealed interface Term {
        Domain type();
    }

    record Column(Ref row, Col col) implements Term {
        @Override
        public Domain type() {
            return col.type;
        }
    }

    /** A column of a subquery, or a key, an aggregate or a window function of the query itself. */
    record Output(int source, int index, Domain type) implements Term {}

    record Constant(Domain type, Object value) implements Term {}

    /** {@code eqIfValue}, which is skipped for null. */
    record IfValue(Domain type, Term operand, Object value) implements Term {}

    record InList(Domain type, Term operand, List<Object> values) implements Term {}

    record Call(Domain type, Op op, List<Term> operands) implements Term {}

    /** A test or an aggregate of a relation's rows. */
    record Across(Domain type, Op op, Related relation, Term operand) implements Term {}

    /** {@code exists}, {@code in} or a scalar subquery. */
    record Nested(Domain type, Op op, Term operand, Query query) implements Term {}

    record Aggregate(Domain type, Op op, Term operand) implements Term {}

    record Windowed(Domain type, Op op, Term operand, Term partition, List<Sort> order) implements Term {}

    enum Nulls {
        LAST,
        FIRST,
        BY_ENGINE
    }

    record Sort(Term key, boolean descending, Nulls nulls) {}

    record Page(Integer offset, Integer limit) {
        static final Page ALL = new Page(null, null);
    }

    sealed interface Origin {}

    record Stored(Kind kind) implements Origin {}

    /** A to-many relation of {@code owner}, or else one more step from the rows of {@code before}. */
    record Related(Ref owner, Related before, Step step, int source, Term where, List<Sort> order, Page page)
            implements Origin {}

    record Reached(Ref row) implements Origin {}

    enum Use {
        TABLE,
        WITH,
        LATERAL
    }

    record Subquery(Query query, Use use) implements Origin {}

    enum JoinKind {
        INNER,
        LEFT,
        RIGHT,
        FULL,
        CROSS,
        OPTIONAL
    }

    record Joined(int source, JoinKind kind, Origin origin, Term on) {}

    sealed interface Shape {}

    record Value(Term term) implements Shape {}

    /** The documented ways for an inner object to be null. */
    enum NullWhen {
        NEVER,
        ROW_IS_MISSING,
        SUBQUERY_ROW_IS_MISSING,
        FIRST_IS_NULL,
        ALL_ARE_NULL
    }

    /** An object whose fields are named f0, f1 and so on. */
    record Struct(NullWhen nullWhen, Ref row, List<Shape> fields) implements Shape {}

    /** A row read by {@code into}, with one more field. */
    record Boxed(Ref row, Shape extra) implements Shape {}

    record Listed(Related relation, boolean first, boolean required, Shape element) implements Shape {}

    /** The whole row of a subquery. {@code required} is a column that each of its rows has, if one is known. */
    record Whole(int source, Shape shape, Output required) implements Shape {}

    enum SetOp {
        UNION,
        UNION_ALL,
        INTERSECT,
        INTERSECT_ALL,
        EXCEPT,
        EXCEPT_ALL
    }

    /** Values computed over many rows, as the source {@code source}: keys and then aggregates, or window functions. */
    record Summary(int source, boolean grouped, List<Term> keys, List<Term> functions, Term having) {}

    /** {@code where} applies to the whole, and has the first arm's columns as the source {@code source}. */
    record Combined(SetOp op, Query arm, int source, Term where) {}

    record Query(
            List<Joined> from,
            Term where,
            Summary summary,
            Shape shape,
            boolean distinct,
            Combined combined,
            List<Sort> order,
            Page page) {

        /** Returns the id of the first table, if each result has one and can select it without becoming another result. */
        Term requiredId() {
            Joined first = from.get(0);
            boolean plain = first.origin() instanceof Stored
                    && summary == null
                    && combined == null
                    && !distinct
                    && page.equals(Page.ALL)
                    && from.stream().noneMatch(join -> join.kind() == JoinKind.RIGHT || join.kind() == JoinKind.FULL);
            return plain ? new Column(new Ref(first.source(), List.of()), Col.ID) : null;
        }

        /** Returns the terms that another query can read as this one's columns. */
        List<Term> columns() {
            return (shape instanceof Struct struct ? struct.fields : List.of(shape))
                    .stream()
                            .flatMap(field -> field instanceof Value value ? Stream.of(value.term) : Stream.empty())
                            .toList();
        }
    }

    static <T> List<T> plus(List<T> list, List<? extends T> more) {
        return Stream.concat(list.stream(), more.stream()).toList();
    }
}
