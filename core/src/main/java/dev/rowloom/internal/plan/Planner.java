package dev.rowloom.internal.plan;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.RowConditions;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TemplateCall;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the steps of planning, in order. */
public final class Planner {

    private static final Rewriter NO_STEP = new Rewriter() {
        @Override
        public StatementNode statement(StatementNode statement) {
            return statement;
        }
    };

    private Planner() {}

    /**
     * Returns the statement with its paths joined, its values as slots, its projection flat, and all that the engine
     * lacks emulated.
     *
     * @param collation the one that ignores case, if the connection has one
     * @throws QueryDefinitionException if the statement is wrong, or cannot run on the engine
     */
    public static Planned plan(
            StatementNode statement,
            Shape shape,
            RowConditions filters,
            Engine engine,
            SchemaFacts facts,
            boolean allowEmptyString,
            @Nullable String collation) {
        Rewriter orderByRelations = new OrderByRelations();
        Rewriter dropSkipped = new DropSkippedConditions(allowEmptyString);
        Rewriter chooseSpellings = new ChooseSpellings(engine);
        DerivedTables derived = new DerivedTables(engine);
        UnaryOperator<Node> firstSteps = node -> chooseSpellings.node(dropSkipped.node(orderByRelations.node(node)));
        GuardToOneJoins guardToOneJoins = new GuardToOneJoins(facts);
        List<Rewriter> steps = List.of(
                orderByRelations,
                dropSkipped,
                chooseSpellings,
                new JoinPaths(firstSteps),
                new ApplyRowFilters(filters, engine, facts, firstSteps),
                guardToOneJoins,
                new BindValues(shape),
                new CheckScopes(),
                new CheckAggregates(),
                new CheckWindows(),
                new FlattenProjections(shape, engine, facts),
                new PropagateNulls(engine),
                new DropMarks(),
                new DropNeedlessGuards(),
                new HoistLists(engine),
                new DropUnusedJoins(),
                collation == null ? NO_STEP : new CollateInsensitive(engine, collation),
                new CountRows(),
                new AppendPageKey(),
                new RankEnums(),
                new ResolveSorts(),
                new CheckCursorKeys(engine, facts),
                new SeekCursor(engine, facts, derived),
                new CheckSequences(engine),
                new AdaptWindows(engine),
                engine.has(Trait.JSON_WRAPS_IN_ARRAY) ? NO_STEP : new DropArrayGuards(),
                new CheckGrouping(),
                onlyFor(engine, Trait.NO_NULL_ORDERING, new NullOrdering()),
                new DistinctOrdering(engine, derived),
                new ExpandLists(engine, facts),
                new JoinLinks(engine),
                new LimitRelations(engine),
                onlyFor(engine, Trait.NO_LATERAL, new EmulateLateral(engine, facts, derived)),
                onlyFor(engine, Trait.LATERAL_BY_APPLY, new LateralByApply()),
                new EmulateFullJoin(engine, derived),
                onlyFor(engine, Trait.JOINS_EVERY_SUBQUERY, new LimitSemiJoins(engine)),
                new GroupOutside(derived),
                onlyFor(engine, Trait.HAVING_MISSES_COLUMNS, new AggregateHavingKeys()),
                new WrapPagedSubqueries(engine, derived),
                new WindowsFirst(engine, derived),
                new RespellQueries(engine, derived),
                new RespellOperations(engine),
                GuardDerivedTables.isNeededBy(engine) ? new GuardDerivedTables(engine) : NO_STEP,
                new PlaceWriteJoins(engine),
                ConvertStoredForms.step(engine, facts, derived),
                onlyFor(engine, Trait.DECIMALS_ARE_DOUBLES, EmulateDecimals.step(facts, derived)),
                onlyFor(engine, Trait.ENUMS_COMPARE_AS_TEXT, new CompareEnumsAsSorted(engine, facts)),
                onlyFor(engine, Trait.BOUND_TEXT_HAS_A_TYPE, new InferTextTypes(facts)),
                new PlanUpsert(engine, facts),
                onlyFor(engine, Trait.SCALAR_TAKES_FIRST_ROW, new SingleRowCheck(derived)),
                new WrittenTableSnapshot(engine, derived),
                onlyFor(engine, Trait.ASSIGNS_IN_ORDER, new SimultaneousAssignment(engine, derived)),
                new CastToCommonTypes(engine),
                new CombineArms(engine),
                onlyFor(engine, Trait.HAVING_NEEDS_SELECTED_AGGREGATE, new SelectAnAggregate()),
                new LockEveryQuery(statement.extras().lock()),
                new CheckLock(engine),
                new CheckJoinCount(engine),
                new HintJsonSort(engine),
                new DeclareWithQueries(engine),
                new LiftLimits(engine, facts),
                new NameTables(engine));
        StatementNode planned = statement;
        for (Rewriter step : steps) {
            planned = step.statement(planned);
        }
        List<String> setUp = LiftLimits.metBy(planned, engine, facts).stream()
                .flatMap(limit -> Stream.ofNullable(engine.setUp(limit)))
                .toList();
        return new Planned(
                planned,
                setUp,
                guardToOneJoins.relations(),
                engine.has(Trait.DECIMALS_ARE_DOUBLES) ? EmulateDecimals.scalesOf(planned, facts) : Map.of());
    }

    private static Rewriter onlyFor(Engine engine, Trait trait, Rewriter emulation) {
        return engine.has(trait) ? emulation : NO_STEP;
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
