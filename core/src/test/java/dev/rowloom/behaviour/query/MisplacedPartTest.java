package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rowNumber;
import static dev.rowloom.Dsl.sequence;
import static dev.rowloom.Dsl.stringConcat;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;

import dev.rowloom.expr.Condition;
import dev.rowloom.statement.From;
import dev.rowloom.testing.Item;
import org.junit.jupiter.api.Test;

/** A part that has no meaning where it stands is refused, and is neither dropped nor left to the engine. */
class MisplacedPartTest {
    private static final Condition SKIPPED = ITEM.a.eqIfValue(null);
    private static final From ITEMS = OFFLINE.selectFrom(ITEM);

    @Test
    void aWriteTakesNoAggregate() {
        assertRefused(() -> OFFLINE.deleteFrom(ITEM).where(countAll().gt(1L)).toSql(), "where");
        assertRefused(
                () -> OFFLINE.update(ITEM)
                        .set(ITEM.a, max(ITEM.b))
                        .allowingNoWhere()
                        .toSql(),
                "set");
    }

    @Test
    void aSkippedConditionIsNoValue() {
        assertRefused(
                () -> ITEMS.select(fragmentWithType(INT).sql("f({0})", SKIPPED)).toSql(), "a part of a fragment");
        assertRefused(
                () -> ITEMS.select(rowNumber().over(window().partitionBy(SKIPPED)))
                        .toSql(),
                "a part of a window function");
        assertRefused(
                () -> ITEMS.select(stringConcat(ITEM.name, ",", SKIPPED.asc())).toSql(), "a sort key");
    }

    @Test
    void aJoinTakesNoNextValue() {
        Item other = ITEM.as("other");

        assertRefused(
                () -> ITEMS.innerJoin(other)
                        .on(other.id.eq(sequence("numbers", INT).nextValue()))
                        .select(ITEM.id)
                        .toSql(),
                "nextValue");
    }

    @Test
    void aWindowIsNotOrderedByABoundValue() {
        assertRefused(
                () -> ITEMS.select(rowNumber().over(window().orderBy(param(1).asc())))
                        .toSql(),
                "bound value");
    }

    @Test
    void aRowOfATableThatIsOutOfScopeCannotBeSelected() {
        Item other = ITEM.as("other");

        assertRefused(() -> ITEMS.select(other.next().allColumns()).toSql(), "other");
    }

    @Test
    void aDistinctQueryIsNotSortedByAFunctionOfWhatItLeavesOut() {
        assertRefused(
                () -> ITEMS.select(ITEM.a)
                        .distinct()
                        .orderBy(ITEM.a.add(ITEM.b).asc())
                        .toSql(),
                "only by what it selects");
    }

    @Test
    void aMisspeltPathDoesNotQuietlyAllowNothing() {
        assertRefused(
                () -> OFFLINE.dynamicConditionFor(fields().with("a", ITEM.a).filterableBy("b"))
                        .withJson("{}"),
                "\"b\"");
    }
}
