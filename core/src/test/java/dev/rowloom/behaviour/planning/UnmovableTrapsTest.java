package dev.rowloom.behaviour.planning;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Lineage.filled;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.SelectCustomization;
import dev.rowloom.table.Derived;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import java.util.function.UnaryOperator;

/** The traps of {@link OptimizerTrapsTest}, in queries that raw SQL or an outer table makes hard to move into a derived table. */
class UnmovableTrapsTest {
    private static final Item OTHER = ITEM.as("other");
    private static final Item TWIN = ITEM.as("twin");
    private static final List<UnaryOperator<SelectCustomization>> COMMENTS = List.of(
            query -> query.afterSelectKeyword(rawFragment("/* first */")),
            query -> query.afterQuery(rawFragment("/* last */")));

    @OnEveryEngine
    void customizedDistinctGroupsAreThoseThatPassHaving(Database database) {
        QueryConnection db = filled(database);
        Expr<Integer> shown = caseOf(INT).when(countAll().eq(0L), ITEM.a).otherwise(0);
        Select<Integer> groups = subSelectFrom(ITEM)
                .groupBy(ITEM.a)
                .having(ITEM.a.eq(1))
                .select(shown)
                .distinct();

        for (UnaryOperator<SelectCustomization> comment : COMMENTS) {
            Derived<Integer> kept = groups.customizeQuery(comment).asTable("kept");
            assertRows(db.selectFrom(kept).select(kept.row()), "0");
        }
    }

    @OnEveryEngine
    void customizedDistinctRowsCanDifferInAWindowAlone(Database database) {
        QueryConnection db = filled(database);
        NumberExpr<Long> own = sum(ITEM.id).over(window().partitionBy(ITEM.id).orderBy(ITEM.id.asc()));
        Expr<Integer> none = subSelectFrom(OTHER)
                .where(OTHER.a.eq(ITEM.id).and(OTHER.id.in(List.of())))
                .select(min(OTHER.id))
                .asValue();
        var rows = db.selectFrom(ITEM).select(two(own, none)).distinct().orderBy(own.desc());

        assertRows(
                rows.customizeQuery(query ->
                        query.afterSelectKeyword(rawFragment("/* first */")).afterQuery(rawFragment("limit 2"))),
                "(5, null)",
                "(3, null)");
        var rawOrder = rows.limit(2).customizeQuery(query -> query.afterOrderByItems(rawFragment("2")));
        if (database.dialect() == Dialect.MARIADB) {
            assertRefused(rawOrder::toSql, "raw order items", "typed fragment");
        } else {
            assertRows(rawOrder, "(5, null)", "(3, null)");
        }
    }

    @OnEveryEngine
    void aDistinctWindowThatUsesAnOuterTableIsRightOrRefused(Database database) {
        NumberExpr<Long> own = sum(OTHER.id).over(window().partitionBy(OTHER.id));
        Expr<Long> highest = subSelectFrom(OTHER)
                .where(OTHER.id.lt(ITEM.id))
                .select(own)
                .distinct()
                .orderBy(own.desc())
                .limit(1)
                .asValue();
        Select<Long> query = filled(database).selectFrom(ITEM).select(highest).orderBy(ITEM.id.asc());

        if (database.dialect() == Dialect.MARIADB) {
            assertRefused(query::toSql, "window function", "query around it");
        } else {
            assertRows(query, "null", "0", "1", "2", "3");
        }
    }

    @OnEveryEngine
    void aCustomizedWindowCanStandInASubqueryThatIsSelectedAndSortedBy(Database database) {
        NumberExpr<Long> total = sum(OTHER.id).over(window());
        Derived<Long> totals = subSelectFrom(OTHER)
                .select(total)
                .customizeQuery(query -> query.afterQuery(rawFragment("limit 2")))
                .asTable("totals");
        Expr<Long> twice = subSelectFrom(totals).select(sum(totals.get(total))).asValue();

        assertRows(filled(database).selectFrom(ITEM).select(twice).distinct().orderBy(twice.asc()), "22");
    }

    @OnEveryEngine
    void aCustomizedWindowOverOneRowCanBeComputedWith(Database database) {
        NumberExpr<Long> kept = sum(ITEM.id).over(window()).nullIfValue(0L);
        Select<Long> one = filled(database)
                .selectFrom(ITEM)
                .where(ITEM.id.eq(3))
                .select(kept)
                .distinct()
                .orderBy(kept.asc());

        for (UnaryOperator<SelectCustomization> comment : COMMENTS) {
            assertRows(one.customizeQuery(comment), "3");
        }
    }

    @OnEveryEngine
    void anOffsetSkipsTheOneDistinctRowThatConditionsPin(Database database) {
        QueryConnection db = filled(database);
        Select<Integer> pinned = subSelectFrom(TWIN)
                .innerJoin(OTHER)
                .on(OTHER.a.eq(TWIN.id))
                .where(OTHER.a.eq(1).and(OTHER.id.ne(ITEM.id)))
                .select(TWIN.id)
                .distinct()
                .orderBy(TWIN.id.asc())
                .limit(1);
        Select<Integer> below = subSelectFrom(OTHER)
                .where(OTHER.id.lt(ITEM.id).and(OTHER.b.isNotNull()))
                .select(OTHER.b)
                .distinct()
                .orderBy(OTHER.b.desc())
                .limit(1)
                .offset(1);

        assertRows(
                db.selectFrom(ITEM)
                        .select(three(
                                pinned.offset(0).asValue(), pinned.offset(1).asValue(), below.asValue()))
                        .orderBy(ITEM.id.asc()),
                "(1, null, null)",
                "(1, null, null)",
                "(1, null, -1)",
                "(1, null, 1)",
                "(1, null, 1)");
        Select<Integer> alone = db.selectFrom(ITEM)
                .innerJoin(OTHER)
                .on(OTHER.a.eq(ITEM.id))
                .where(OTHER.a.eq(1))
                .select(ITEM.id)
                .distinct()
                .limit(1)
                .offset(1);
        for (UnaryOperator<SelectCustomization> comment : COMMENTS) {
            assertRows(alone.customizeQuery(comment));
        }
        assertRows(alone.customizeQuery(query -> query.beforeOrderByItems(rawFragment("1"))));
    }

    @OnEveryEngine
    void aFallbackOfAnUnmatchedCustomizedSubqueryEqualsNothing(Database database) {
        QueryConnection db = filled(database);
        NumberExpr<Integer> value = OTHER.id.valueWhenNull(0);

        for (UnaryOperator<SelectCustomization> customizer :
                List.of(COMMENTS.get(0), COMMENTS.get(1), query -> query.afterQuery(rawFragment("limit 9")))) {
            Derived<Integer> values = subSelectFrom(OTHER)
                    .select(value)
                    .customizeQuery(customizer)
                    .asTable("fallbacks");
            assertRows(
                    db.selectFrom(ITEM)
                            .innerJoin(TWIN)
                            .on(TWIN.id.eq(ITEM.id))
                            .fullJoin(values)
                            .on(values.get(value)
                                    .eq(TWIN.id)
                                    .and(values.get(value).eq(0)))
                            .where(values.get(value).eq(0))
                            .select(values.get(value)),
                    "0");
        }
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL})
    void anOuterColumnOfAnUnmatchedCustomizedLateralJoinIsNull(Database database) {
        QueryConnection db = filled(database);

        for (UnaryOperator<SelectCustomization> comment : COMMENTS) {
            Derived<Integer> passedOn = subSelectFrom(OTHER)
                    .where(OTHER.id.gt(9))
                    .select(ITEM.id)
                    .customizeQuery(comment)
                    .asTable("passed_on");
            assertRows(
                    db.selectFrom(ITEM)
                            .leftJoinLateral(passedOn)
                            .select(passedOn.get(ITEM.id))
                            .orderBy(passedOn.get(ITEM.id).asc().nullsLast())
                            .limit(2),
                    "null",
                    "null");
        }
    }
}
