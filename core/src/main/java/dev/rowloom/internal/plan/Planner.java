package dev.rowloom.internal.plan;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TemplateCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the steps of planning, in order. */
public final class Planner {

    private Planner() {}

    /**
     * Returns the statement with its paths joined, its values as slots, its projection flat, and all that the engine
     * lacks emulated.
     *
     * @throws QueryDefinitionException if the statement is wrong, or cannot run on the engine
     */
    public static StatementNode plan(StatementNode statement, Shape shape, Engine engine, boolean allowEmptyString) {
        Rewriter dropSkipped = new DropSkippedConditions(allowEmptyString);
        Rewriter chooseSpellings = new ChooseSpellings(engine);
        DerivedTables derived = new DerivedTables(engine);
        List<Rewriter> steps = List.of(
                dropSkipped,
                chooseSpellings,
                new JoinPaths(node -> chooseSpellings.node(dropSkipped.node(node))),
                new BindValues(shape),
                new CheckScopes(),
                new CheckAggregates(),
                new FlattenProjections(shape, engine),
                new NullSafeConcat(engine),
                new DropMarks(),
                new CheckGrouping(),
                new ResolveSorts(),
                new NullOrdering(engine),
                new DistinctOrdering(engine, derived),
                new GroupOutside(derived),
                new AggregateHavingKeys(engine),
                new WrapPagedSubqueries(engine, derived),
                new SingleRowCheck(engine, derived),
                new SimultaneousAssignment(engine, derived),
                new WrittenTableSnapshot(engine, derived),
                new DeclareWithQueries(engine),
                new NameTables(engine));
        StatementNode planned = statement;
        for (Rewriter step : steps) {
            planned = step.statement(planned);
        }
        return planned;
    }

    /** Returns the SQL of a raw fragment that holds only text, or null if it holds anything else. */
    public static @Nullable String plainText(Node fragment, Engine engine) {
        return isPlainText(fragment)
                ? ((SqlText) new ChooseSpellings(engine).node(fragment)).texts().get(0)
                : null;
    }

    private static boolean isPlainText(Node node) {
        return node instanceof TemplateCall call
                && call.style() == SqlText.Style.RAW
                && call.parts().stream().allMatch(Planner::isPlainText);
    }
}
