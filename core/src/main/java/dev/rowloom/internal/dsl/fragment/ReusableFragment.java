package dev.rowloom.internal.dsl.fragment;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.fragment.Arg;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.BooleanExpression;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.dsl.expr.Expression;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A fragment with arguments, behind the generated {@code Fragment1} and its kin. */
public final class ReusableFragment {

    /** Which of {@code Dsl}'s three builders made it. */
    public enum Mode {
        PLAIN,
        IF_VALUE,
        MAYBE_OPTIONAL
    }

    /** The user's body, with its arguments in a list. */
    public interface Body {
        Expr<?> apply(List<Expr<?>> arguments);
    }

    private final Mode mode;
    private final List<Argument<?, ?, ?>> arguments;
    private final Body body;
    private final boolean isCondition;

    /** Runs the body once, so that a broken template fails where the fragment is defined and not on first use. */
    public ReusableFragment(Mode mode, List<Arg<?, ?>> arguments, Body body) {
        this.mode = mode;
        this.arguments = Lists.map(arguments, argument -> Unwrap.own(argument, Argument.class, "argument"));
        this.body = body;
        this.isCondition = Unwrap.own(
                        body.apply(Lists.map(this.arguments, Argument::standIn)),
                        Expression.class,
                        "result of a fragment's body")
                instanceof Condition;
    }

    public Expr<?> apply(@Nullable Object... passed) {
        List<Expr<?>> seen = new ArrayList<>();
        List<Node> deciding = new ArrayList<>();
        boolean emptyText = false;
        for (int i = 0; i < passed.length; i++) {
            Argument<?, ?, ?> argument = arguments.get(i);
            if (mode == Mode.IF_VALUE && argument.takesValue() && argument.isOptional()) {
                if (Values.isAbsent(passed[i])) {
                    return BooleanExpression.SKIPPED;
                }
                emptyText |= "".equals(passed[i]);
            }
            seen.add(argument.seenAs(passed[i]));
            Node node = Unwrap.node(seen.get(i));
            if (argument.takesValue()
                    ? mode == Mode.MAYBE_OPTIONAL && passed[i] == null
                    : mode == Mode.MAYBE_OPTIONAL || !argument.isOptional()) {
                deciding.add(node);
            }
        }
        Expr<?> result = body.apply(seen);
        Node node = mode == Mode.MAYBE_OPTIONAL
                ? new Marked(Unwrap.node(result), Marked.Mark.REQUIRED)
                : Unwrap.node(result);
        Node marked = new Marked(node, Marked.Mark.FOLLOWS_ARGUMENTS, deciding);
        return Expression.like(result, emptyText ? Operation.test(Operator.IF_EMPTY_ALLOWED, marked) : marked);
    }

    /** Returns the filter operator that this is, if it tests an expression against a value, or else null. */
    public RequestPolicy.@Nullable FragmentOperator asOperator() {
        if (!isCondition
                || arguments.size() != 2
                || arguments.get(0).takesValue()
                || !arguments.get(1).takesValue()) {
            return null;
        }
        DeclaredType<?, ?> field = arguments.get(0).type();
        return new RequestPolicy.FragmentOperator(
                field.valueType(),
                arguments.get(1).type().valueType(),
                (node, operand) -> Unwrap.node(apply(field.wrap(node), operand)));
    }
}
