package dev.rowloom.behaviour.projection;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.From;
import dev.rowloom.statement.OffsetPage;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.Sql;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is known to be never null: it decides what can feed a primitive, and where a cursor looks for nulls. */
class NullnessTest {
    record Plain(int value) {}

    private static final Condition TEST = ITEM.a.eq(1);

    private static Select<Plain> plain(Expr<Integer> value) {
        return OFFLINE.selectFrom(ITEM).select(row(value).to(Plain::new));
    }

    @Test
    void aChoiceIsRequiredOnlyIfEachOfItsResultsIs() {
        for (Expr<Integer> required : List.of(
                caseOf(INT).when(TEST, ITEM.id).when(TEST, 2).otherwise(3),
                caseOf(INT, ITEM.a).when(1, ITEM.id).when(2, 2).otherwise(3),
                ITEM.a.valueWhenNull(ITEM.id))) {
            assertThat(plain(required).toSql().text()).contains("item.id");
        }
        for (Expr<Integer> optional : List.of(
                caseOf(INT).when(TEST, 1).when(TEST, ITEM.b).otherwise(3),
                caseOf(INT).when(TEST, 1).otherwise(ITEM.b),
                caseOf(INT).when(TEST, 1).otherwiseNull(),
                caseOf(INT, ITEM.id).when(1, ITEM.b).otherwise(3),
                caseOf(INT, ITEM.id).when(1, 1).otherwiseNull(),
                ITEM.id.asOptional())) {
            assertRefused(() -> plain(optional).toSql(), "value", "asRequired()");
        }
    }

    @Test
    void aCombinedFieldIsOptionalIfEitherArmsIs() {
        Select<Integer> required = subSelectFrom(ITEM).select(ITEM.id);
        Select<Integer> optional = subSelectFrom(ITEM).select(ITEM.a);

        assertThat(overRow(required.unionAll(required)).text()).contains("union all");
        assertRefused(() -> overRow(required.unionAll(optional)), "asRequired()");
        assertRefused(() -> overRow(optional.unionAll(required)), "asRequired()");
    }

    private static Sql overRow(Select<Integer> combined) {
        Derived<Integer> both = combined.asTable("both_arms");
        return OFFLINE.selectFrom(both).select(row(both.row()).to(Plain::new)).toSql();
    }

    @OnEveryEngine
    void sortingByARequiredParentOfAnOptionalOneKeepsEveryRow(Database database) {
        // Only item 1 has a shelf, whose required id is the key of its aisle.
        Item shelf = ITEM.next();
        Item aisle = Relations.belongsTo(shelf, "aisle", ITEM, other -> other.id.eq(shelf.id));
        OffsetPage<Integer> page = items(database, "1, null, 3, null", "2, null, null, null", "3, 'A', null, null")
                .selectFrom(ITEM)
                .where(ITEM.id.lt(3))
                .select(ITEM.id)
                .orderBy(aisle.name.asc().nullsLast())
                .limit(2)
                .executeSelectPage();

        assertThat(page).isEqualTo(new OffsetPage<>(List.of(1, 2), 2));
    }

    @OnEveryEngine
    void combinedOptionalsKeepTheirEmptyValue(Database database) {
        From one = items(database, "1, 'x', null, 7").selectFrom(ITEM);

        assertRowsInAnyOrder(
                one.select(ITEM.a.toOptional()).unionAll(one.select(ITEM.b.toOptional())),
                "Optional.empty",
                "Optional[7]");
    }

    @OnEveryEngine
    void aRequiredColumnOfAnOuterJoinDecidesWhereverItStands(Database database) {
        Item other = ITEM.as("other");
        From joined = items(database, "1, null, 1, null", "2, null, 9, null")
                .selectFrom(ITEM)
                .leftJoin(other)
                .on(other.id.eq(ITEM.a));

        assertRows(
                joined.select(two(ITEM.id, three(other.b, other.b.valueWhenNull(0), other.id)))
                        .orderBy(ITEM.id.asc()),
                "(1, (null, 0, 1))",
                "(2, null)");
        assertRows(
                joined.select(two(ITEM.id, two(other.id, row(other.id).to(Plain::new))))
                        .orderBy(ITEM.id.asc()),
                "(1, (1, (1)))",
                "(2, null)");
    }

    @OnEveryEngine
    void aWalkFindsTheNullsThatAJoinOrAFunctionBringsIn(Database database) {
        Item other = ITEM.as("other");
        QueryConnection db =
                items(database, "1, 'B', 2, null", "2, null, 3, null", "3, 'a', 9, null", "4, null, 9, null");
        Select<Integer> rightJoined =
                db.selectFrom(ITEM).rightJoin(other).on(ITEM.id.eq(other.a)).select(other.id);

        for (Select<Integer> query : List.of(
                rightJoined.orderBy(ITEM.id.asc()),
                rightJoined.orderBy(ITEM.id.desc()),
                rightJoined.orderBy(ITEM.id.asc().nullsFirst()),
                rightJoined.orderBy(ITEM.id.asc().nullsLast()),
                db.selectFrom(ITEM)
                        .select(ITEM.id)
                        .allowingInCursor(ITEM.name)
                        .orderBy(ITEM.name.asc().insensitive()),
                db.selectFrom(ITEM)
                        .select(ITEM.id)
                        .allowingInCursor(ITEM.name)
                        .orderBy(ITEM.name.desc().insensitive()))) {
            CursorPage<Integer> page = query.executeSelectAfter(null, 1);
            List<Integer> walked = new ArrayList<>(page.items());
            while (page.next().isPresent() && walked.size() < 9) {
                page = query.executeSelectAfter(page.next().get(), 1);
                walked.addAll(page.items());
            }
            assertThat(walked)
                    .hasSize(4)
                    .isEqualTo(query.limit(9).executeSelectPage().items());
        }
    }
}
