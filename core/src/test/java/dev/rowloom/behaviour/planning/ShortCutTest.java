package dev.rowloom.behaviour.planning;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;

/** Queries in which a short cut for one row, or for a condition that a join can take, would be wrong. */
class ShortCutTest {
    private static final Item OTHER = ITEM.as("other");
    private static final Item TWIN = ITEM.as("twin");
    private static final Many<Item> BELOW = Relations.hasMany(ITEM, "below", ITEM, child -> child.a.eq(ITEM.id));

    private static QueryConnection filled(Database database) {
        return items(database, "1, 'o', null, 3", "2, 'p', 1, 1", "3, 'q', 1, 9", "4, 'r', 2, null");
    }

    private static Item named(Item item) {
        return Relations.belongsTo(item, "named", ITEM, other -> other.id.eq(item.b));
    }

    @OnEveryEngine
    void aListCanBeFilteredByAPathOfItsElement(Database database) {
        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .select(BELOW.where(child -> named(child).id.isNull()).list(child -> child.id))
                        .orderBy(ITEM.id.asc()),
                "[3]",
                "[4]",
                "[]",
                "[]");
    }

    @OnEveryEngine
    void anInnerLateralJoinCanBeFilteredByItsOwnLeftJoin(Database database) {
        Derived<Integer> unnamed = subSelectFrom(OTHER)
                .leftJoin(TWIN)
                .on(TWIN.id.eq(OTHER.b))
                .where(OTHER.a.eq(ITEM.id).and(TWIN.id.isNull()))
                .select(OTHER.id)
                .asTable("unnamed");

        assertRowsInAnyOrder(
                filled(database).selectFrom(ITEM).joinLateral(unnamed).select(two(ITEM.id, unnamed.get(OTHER.id))),
                "(1, 3)",
                "(2, 4)");
    }

    @OnEveryEngine
    void aKeyInTheConditionOfALeftJoinFixesNoRowOfTheFirstTable(Database database) {
        Select<Integer> all = subSelectFrom(OTHER)
                .leftJoin(TWIN)
                .on(OTHER.id.eq(1).and(TWIN.id.eq(1)))
                .select(OTHER.id);
        Select<Integer> query = filled(database).selectFrom(ITEM).select(all.asValue());

        assertThatThrownBy(query::executeSelectMany).isInstanceOf(DatabaseException.class);
    }

    @OnEveryEngine
    void aSubqueryInAFragmentsBracketsKeepsAllItsRows(Database database) {
        Select<Integer> parents =
                subSelectFrom(OTHER).where(OTHER.a.isNotNull()).select(OTHER.a);

        assertRowsInAnyOrder(
                filled(database)
                        .selectFrom(ITEM)
                        .where(fragmentWithType(BOOLEAN).sql("{0} in ({1})", ITEM.id, parents))
                        .select(ITEM.id),
                "1",
                "2");
    }

    @OnEveryEngine
    void aBoundValueInAFragmentIsNoPositionInAnOrder(Database database) {
        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .select(ITEM.id)
                        .orderBy(fragmentWithType(INT).sql("({0})", param(1)).asc(), ITEM.id.desc()),
                "4",
                "3",
                "2",
                "1");
    }

    @OnEveryEngine
    void aParentThatIsEqualToTheOneBeforeStillGetsItsOwnList(Database database) {
        assertRows(
                items(database, "0, 'o', null, 0", "1, 'o', 0, 0", "2, 'o', 1, null")
                        .selectFrom(ITEM)
                        .select(two(ITEM.b, BELOW.list(child -> child.id)))
                        .orderBy(ITEM.id.asc()),
                "(0, [1])",
                "(0, [2])",
                "(null, [])");
    }

    @OnEveryEngine
    void aKeyThatCanBeNullTellsNoRowsApart(Database database) {
        class Loose extends Table<Loose> {
            final NumberExpr<Integer> a = primaryKey("a", INT.optional());

            Loose() {
                super("item", Loose::new);
            }
        }
        QueryConnection db = filled(database);

        assertRefused(
                () -> {
                    Loose loose = new Loose();
                    db.selectFrom(loose).select(loose.a).executeSelectAfter(null, 1);
                },
                "key");
    }
}
