package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NetworkExpr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Range;
import dev.rowloom.expr.RangeExpr;
import dev.rowloom.expr.SetExpr;
import dev.rowloom.expr.TextVectorExpr;
import dev.rowloom.expr.VectorExpr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The operators of the types that one engine has. Each is a fragment, since no other engine needs another spelling. */
final class EngineExpressions {

    private static final TemplateCall.Promise DETERMINISTIC = new TemplateCall.Promise(true, false);

    private EngineExpressions() {}

    private static Node call(String template, ValueType type, Node... parts) {
        return new TemplateCall(template, Map.of(), List.of(parts), SqlText.Style.SCALAR, type, DETERMINISTIC);
    }

    /** The result is null where a part is. */
    private static Node strict(String template, ValueType type, Node... parts) {
        return new Marked(call(template, type, parts), Marked.Mark.FOLLOWS_ARGUMENTS, List.of(parts));
    }

    private static Condition test(String template, Node... parts) {
        return new BooleanExpression(strict(template, ValueType.BOOLEAN, parts));
    }

    private static NumberExpr<Double> number(String template, Node... parts) {
        return new NumberExpression<>(strict(template, ValueType.of(Kind.DOUBLE), parts));
    }

    private static Node text(String value) {
        return Values.of(value, ValueType.STRING);
    }

    static final class OfRange<T> extends Expression<Range<T>, RangeExpr<T>> implements RangeExpr<T> {

        private final Kind element;

        OfRange(Node node, Kind element) {
            super(node);
            this.element = element;
        }

        @Override
        RangeExpr<T> wrap(Node other) {
            return new OfRange<>(other, element);
        }

        /** The operator takes only the very type of the bounds, and a column may be narrower. */
        private Condition holds(Node value) {
            String type = switch (element) {
                case INT -> "int4";
                case BIGINT -> "int8";
                case DECIMAL -> "numeric";
                case LOCAL_DATE -> "date";
                case LOCAL_DATE_TIME -> "timestamp";
                default -> "timestamptz";
            };
            return test("{0} @> cast({1} as " + type + ")", node(), value);
        }

        private Expr<T> end(String template) {
            return new PlainExpression<>(call(template, ValueType.of(element).withOptional(true), node()));
        }

        @Override
        public Condition contains(T value) {
            return holds(Values.of(value, ValueType.of(element)));
        }

        @Override
        public Condition contains(Expr<T> value) {
            Node other = Unwrap.node(value);
            requireSameKind(ValueType.of(element), other.type());
            return holds(other);
        }

        @Override
        public Condition overlaps(Range<T> other) {
            return test("{0} && {1}", node(), bound(other, "overlaps"));
        }

        @Override
        public Condition overlaps(Expr<Range<T>> other) {
            return test("{0} && {1}", node(), operand(other, "overlaps"));
        }

        @Override
        public Condition isWithin(Range<T> other) {
            return test("{0} <@ {1}", node(), bound(other, "isWithin"));
        }

        @Override
        public Expr<T> lower() {
            return end("lower({0})");
        }

        @Override
        public Expr<T> upper() {
            return end("upper({0})");
        }
    }

    static final class OfNetwork extends Expression<String, NetworkExpr> implements NetworkExpr {

        OfNetwork(Node node) {
            super(node);
        }

        @Override
        NetworkExpr wrap(Node other) {
            return new OfNetwork(other);
        }

        @Override
        public Condition isWithin(String network) {
            return test("{0} <<= cast({1} as inet)", node(), text(network));
        }

        @Override
        public Condition contains(String address) {
            return test("{0} >>= cast({1} as inet)", node(), text(address));
        }
    }

    static final class OfTextVector extends Expression<String, TextVectorExpr> implements TextVectorExpr {

        private static final String QUERY = "websearch_to_tsquery(cast({1} as regconfig), {2})";

        OfTextVector(Node node) {
            super(node);
        }

        @Override
        TextVectorExpr wrap(Node other) {
            return new OfTextVector(other);
        }

        @Override
        public Condition matches(String configuration, String query) {
            return test("{0} @@ " + QUERY, node(), text(configuration), text(query));
        }

        @Override
        public NumberExpr<Double> rank(String configuration, String query) {
            return number("cast(ts_rank({0}, " + QUERY + ") as float8)", node(), text(configuration), text(query));
        }
    }

    static final class OfVector extends Expression<float[], VectorExpr> implements VectorExpr {

        OfVector(Node node) {
            super(node);
        }

        @Override
        VectorExpr wrap(Node other) {
            return new OfVector(other);
        }

        @Override
        public NumberExpr<Double> l2Distance(float[] other) {
            return number("{0} <-> {1}", node(), bound(other, "l2Distance"));
        }

        @Override
        public NumberExpr<Double> cosineDistance(float[] other) {
            return number("{0} <=> {1}", node(), bound(other, "cosineDistance"));
        }

        @Override
        public NumberExpr<Double> negativeInnerProduct(float[] other) {
            return number("{0} <#> {1}", node(), bound(other, "negativeInnerProduct"));
        }
    }

    static final class OfSet extends Expression<Set<String>, SetExpr> implements SetExpr {

        OfSet(Node node) {
            super(node);
        }

        @Override
        SetExpr wrap(Node other) {
            return new OfSet(other);
        }

        @Override
        public Condition contains(String label) {
            return test("find_in_set({1}, {0}) > 0", node(), text(label));
        }
    }
}
