package dev.rowloom.internal.plan.resolve;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.support.Phase;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TemplateCall;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes explicit all that a statement implies. Afterwards every table that it uses is declared in a {@code from} with its row
 * filters, no condition is skipped, each fragment has its engine's text, and each value is a slot.
 */
public final class ResolvePhase {

    private ResolvePhase() {}

    /**
     * Returns the steps.
     *
     * @param guarded is told each to-one relation for which a second row becomes an error */
    public static Phase of(PlanContext context, Consumer<String> guarded) {
        Engine engine = context.engine();
        Rewriter orderByRelations = new OrderByRelations();
        Rewriter dropSkipped = new DropSkippedConditions(context.allowEmptyString());
        Rewriter chooseTemplates = new ChooseTemplates(engine);
        // Relations and row filters bring conditions into the tree after these three have run.
        UnaryOperator<Node> firstSteps = node -> chooseTemplates.node(dropSkipped.node(orderByRelations.node(node)));
        return new Phase()
                .then(orderByRelations)
                .then(dropSkipped)
                .then(chooseTemplates)
                .then(new JoinPaths(firstSteps))
                .then(new ApplyRowFilters(context.filters(), engine, context.facts(), firstSteps))
                .then(new GuardToOneJoins(context.facts(), guarded))
                .then(new BindValues(context.shape()));
    }

    /** Returns the SQL of a raw fragment that holds only text, or null if it holds anything else. */
    public static @Nullable String plainText(Node fragment, Engine engine) {
        return isPlainText(fragment)
                ? ((SqlText) new ChooseTemplates(engine).node(fragment)).texts().get(0)
                : null;
    }

    private static boolean isPlainText(Node node) {
        return node instanceof TemplateCall call
                && call.style() == SqlText.Style.RAW
                && call.parts().stream().allMatch(ResolvePhase::isPlainText);
    }
}
