package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.allOf;
import static dev.rowloom.Dsl.anyOf;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ConditionTest {

    private static final String NO_TEXT = null;
    private static final Integer NO_NUMBER = null;

    private static QueryConnection three(Database database) {
        return items(database, "1, 'one', 5, 5", "2, '', null, null", "3, null, 9, 1");
    }

    @OnEveryEngine
    void compares(Database database) {
        QueryConnection db = three(database);
        assertThat(ids(db, ITEM.a.eq(5))).containsExactly(1);
        assertThat(ids(db, ITEM.a.ne(5))).containsExactly(3);
        assertThat(ids(db, ITEM.a.gt(5))).containsExactly(3);
        assertThat(ids(db, ITEM.a.ge(5))).containsExactly(1, 3);
        assertThat(ids(db, ITEM.a.lt(9))).containsExactly(1);
        assertThat(ids(db, ITEM.a.le(9))).containsExactly(1, 3);
        assertThat(ids(db, ITEM.a.gt(ITEM.b))).containsExactly(3);
        assertThat(ids(db, ITEM.a.between(5, 8))).containsExactly(1);
        assertThat(ids(db, ITEM.a.notBetween(5, 8))).containsExactly(3);
        assertThat(ids(db, ITEM.id.between(ITEM.b, ITEM.a))).containsExactly(3);
    }

    @OnEveryEngine
    void isTreatsNullAsAValue(Database database) {
        QueryConnection db = three(database);
        assertThat(ids(db, ITEM.a.is(ITEM.b))).containsExactly(1, 2);
        assertThat(ids(db, ITEM.a.isNot(5))).containsExactly(2, 3);
        assertThat(ids(db, ITEM.a.is(5).negate())).containsExactly(2, 3);
        assertThat(ids(db, ITEM.a.is(NO_NUMBER))).containsExactly(2);
        assertThat(ids(db, ITEM.name.isNull())).containsExactly(3);
        assertThat(ids(db, ITEM.name.isNotNull())).containsExactly(1, 2);
    }

    @OnEveryEngine
    void anEmptyListMatchesNothingAndItsNegationEverything(Database database) {
        QueryConnection db = three(database);
        assertThat(ids(db, ITEM.id.in(List.of()))).isEmpty();
        assertThat(ids(db, ITEM.a.notIn(List.of()))).containsExactly(1, 2, 3);
        assertThat(ids(db, anyOf(List.of()))).isEmpty();
    }

    @OnEveryEngine
    void anEmptyListStaysFalseBesideASkippedCondition(Database database) {
        QueryConnection db = three(database);
        assertThat(ids(db, ITEM.id.in(List.of()).or(ITEM.name.eqIfValue(NO_TEXT))))
                .isEmpty();
        assertThat(ids(db, ITEM.name.eqIfValue("").or(ITEM.id.in(List.of())))).isEmpty();
    }

    @OnEveryEngine
    void aSkippedConditionVanishes(Database database) {
        QueryConnection db = three(database);
        List<Condition> skipped = List.of(
                ITEM.a.eqIfValue(null),
                ITEM.a.neIfValue(null),
                ITEM.a.gtIfValue(null),
                ITEM.a.geIfValue(null),
                ITEM.a.ltIfValue(null),
                ITEM.a.leIfValue(null),
                ITEM.a.isIfValue(null),
                ITEM.a.isNotIfValue(null),
                ITEM.a.inIfValue(List.of()),
                ITEM.a.notInIfValue(null),
                ITEM.name.eqIfValue(""),
                ITEM.name.notContainsIfValue(""),
                ITEM.a.eq(5).onlyWhen(false),
                allOf(List.of()));
        for (Condition none : skipped) {
            assertThat(ids(db, none.negate())).containsExactly(1, 2, 3);
            assertThat(ids(db, none.or(ITEM.id.eq(2)))).containsExactly(2);
            assertThat(ids(db, ITEM.id.gt(1).and(none))).containsExactly(2, 3);
        }
        assertThat(ids(db, ITEM.name.eqIfValue("").falseWhenNoValue())).isEmpty();
        assertThat(ids(db, ITEM.name.eqIfValue(null).trueWhenNoValue().or(ITEM.id.eq(2))))
                .containsExactly(1, 2, 3);
    }

    @OnEveryEngine
    void anIfValueOperatorWithAValueIsItsPlainTwin(Database database) {
        QueryConnection db = three(database);
        List<Condition> twins = List.of(
                ITEM.a.eqIfValue(5),
                ITEM.a.neIfValue(5),
                ITEM.a.gtIfValue(5),
                ITEM.a.geIfValue(5),
                ITEM.a.ltIfValue(5),
                ITEM.a.leIfValue(5),
                ITEM.a.isIfValue(5),
                ITEM.a.isNotIfValue(5),
                ITEM.a.inIfValue(List.of(5)),
                ITEM.a.notInIfValue(List.of(5)),
                ITEM.a.gtIfValue(0));
        assertThat(twins.stream().map(twin -> ids(db, twin)).toList())
                .hasToString("[[1], [3], [3], [1, 3], [], [1], [1], [2, 3], [1], [3], [1, 3]]");
    }

    @OnEveryEngine
    void theEmptyStringIsAValueWhenAllowedAndIsNeverNull(Database database) {
        assertThat(ids(three(database), ITEM.name.eq(""))).containsExactly(2);
        assertThat(ids(database.builder().allowEmptyString(true).build(), ITEM.name.eqIfValue("")))
                .containsExactly(2);
        assertThat(database.db()
                        .selectFrom(ITEM)
                        .select(ITEM.name)
                        .orderBy(ITEM.id.asc())
                        .executeSelectMany())
                .containsExactly("one", "", null);
    }

    @OnEveryEngine
    void andAndOrKeepTheirGrouping(Database database) {
        QueryConnection db = three(database);
        assertThat(ids(db, ITEM.id.eq(1).or(ITEM.id.eq(3)).and(ITEM.a.eq(9)))).containsExactly(3);
        assertThat(ids(db, ITEM.id.eq(1).or(ITEM.id.eq(3)).negate())).containsExactly(2);
        assertThat(db.selectFrom(ITEM)
                        .where(ITEM.id.eq(1).or(ITEM.id.eq(3)))
                        .select(ITEM.id)
                        .where(ITEM.a.eq(9))
                        .executeSelectMany())
                .containsExactly(3);
    }

    static final class Task extends Table<Task> {
        final Condition closed = column("closed", BOOLEAN);
        final TimeExpr<LocalDate> ended = column("ended", LOCAL_DATE.optional());

        Task() {
            super("task", Task::new);
        }
    }

    @OnEveryEngine
    void aConditionIsBracketedAsAnOperandAndCanBeSelected(Database database) {
        database.table("task", "closed boolean, ended date", "false, null");
        Task task = new Task();
        From tasks = database.db().selectFrom(task);
        assertThat(tasks.where(task.closed.eq(task.ended.isNull()))
                        .select(task.closed)
                        .executeSelectMany())
                .isEmpty();
        var shape = fields().with("open", task.ended.isNull())
                .with("late", task.ended.gt(LocalDate.of(2020, 1, 1)))
                .with("closed", task.closed);
        assertThat(tasks.where(task.closed.negate()).select(shape).executeSelectOne())
                .hasToString("{open=true, late=null, closed=false}");
    }

    @OnEveryEngine
    @Tag("slow")
    void inTakesAnyNumberOfValues(Database database) {
        QueryConnection db = three(database);
        for (int size : List.of(1, 8, 9, 11, 128, 129, 1_000, 70_000, 300_000)) {
            List<Integer> values = IntStream.rangeClosed(10 - size, 9)
                    .filter(value -> value != 5)
                    .boxed()
                    .toList();
            assertThat(ids(db, ITEM.a.in(values))).as("%d values", size).containsExactly(3);
            assertThat(ids(db, ITEM.a.notIn(values))).as("%d values", size).containsExactly(1);
        }
    }

    @OnEveryEngine
    void aChainOfThousandsOfConditionsRuns(Database database) {
        Condition any = ITEM.id.eq(3);
        for (int id = 4; id < 3_000; id++) {
            any = any.or(ITEM.id.eq(id));
        }
        assertThat(ids(three(database), any)).containsExactly(3);
    }

    @OnEveryEngine
    void aVariableTakesItsValueAtEachExecution(Database database) {
        Variable<Integer, NumberExpr<Integer>> wanted = variable("wanted", INT.optional());
        Select<Integer> query = three(database)
                .selectFrom(ITEM)
                .where(ITEM.a.is(wanted.value()))
                .select(ITEM.id);
        assertThat(query.bind(wanted, 9).executeSelectMany()).containsExactly(3);
        assertThat(query.bind(wanted, null).executeSelectMany()).containsExactly(2);
        assertThat(query.bind(wanted, 9).bind(wanted, 5).executeSelectMany()).containsExactly(1);
        assertRefused(query::executeSelectMany, "\"wanted\"", "bind(");
        assertRefused(() -> query.bind(variable("sure", INT), null), "\"sure\"", "optional()");
    }

    @Test
    void nullIsRefusedWithItsRemedies() {
        assertRefused(() -> ITEM.name.eq(NO_TEXT), "isNull", "eqIfValue");
        assertRefused(() -> ITEM.a.lt(NO_NUMBER), "isNull", "ltIfValue");
        assertRefused(() -> ITEM.name.contains(NO_TEXT), "contains(null)", "IfValue");
        assertRefused(() -> ITEM.a.notIn(Arrays.asList(1, null)), "null", "isNull");
        assertRefused(() -> param(null, INT), "optional()");
    }

    @Test
    void aSkippedConditionHasNoValue() {
        Condition none = ITEM.name.eqIfValue("");
        assertRefused(
                OFFLINE.selectFrom(ITEM).select(fields().with("flag", none))::toSql, "\"flag\"", "falseWhenNoValue()");
        assertRefused(
                OFFLINE.selectFrom(ITEM).where(ITEM.a.isNull().eq(none)).select(ITEM.id)::toSql, "skipped", "operand");
    }

    @Test
    void jsonIsNotComparedSortedOrGrouped() {
        assertRefused(() -> USER.data.eq("{}"), "JSON");
        assertRefused(OFFLINE.selectFrom(USER).select(USER.id).orderBy(USER.data.asc())::toSql, "JSON");
        assertRefused(OFFLINE.selectFrom(USER).groupBy(USER.data).select(countAll())::toSql, "JSON");
        assertRefused(OFFLINE.selectFrom(USER).select(USER.data).distinct()::toSql, "JSON");
    }
}
