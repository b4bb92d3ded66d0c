package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.currentInstant;
import static dev.rowloom.Dsl.function;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.rowNumber;
import static dev.rowloom.Dsl.sequence;
import static dev.rowloom.Dsl.stringConcat;
import static dev.rowloom.Dsl.stringConcatDistinct;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Thing.THING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Sequence;
import dev.rowloom.statement.From;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Thing;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sequences and calls of functions, and what is only rendered. */
class RoutineTest {

    private static final Sequence<Integer> TICKETS = sequence("tickets", INT);

    private static QueryConnection withSequence(Database database) {
        database.execute("drop sequence if exists tickets", "create sequence tickets start with 100");
        return items(database, "1, 'a', null, null", "2, 'b', null, null");
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.H2})
    void eachRowTakesOneValue(Database database) {
        QueryConnection db = withSequence(database);
        assertThat(db.selectFrom(ITEM).select(TICKETS.nextValue()).executeSelectMany())
                .containsExactly(100, 101);
        db.update(ITEM)
                .set(ITEM.a, sequence(database.schema() + ".tickets", INT).nextValue())
                .allowingNoWhere()
                .executeUpdate();
        db.transaction(() -> {
            db.insertInto(ITEM).set(ITEM.id, TICKETS.nextValue()).executeInsert();
            return db.update(ITEM)
                    .set(ITEM.a, TICKETS.currentValue().add(1000))
                    .where(ITEM.id.eq(TICKETS.currentValue()))
                    .executeUpdate();
        });
        assertThat(db.selectFrom(ITEM).select(ITEM.a).executeSelectMany()).containsExactlyInAnyOrder(102, 103, 1104);
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.H2})
    void aParentTakesOneValueHoweverManyChildrenItHas(Database database) {
        QueryConnection db = withSequence(database);
        Thing.World.create(database, new Random(1), 12);
        record Parent(int ticket, List<Integer> children) {}
        assertThat(db.selectFrom(THING)
                        .select(row(
                                        TICKETS.nextValue(),
                                        THING.owned(Thing.Key.SINGLE).list(thing -> thing.id))
                                .to(Parent::new))
                        .executeSelectMany())
                .extracting(Parent::ticket)
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(100, 112).boxed().toList());
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.SQLITE})
    void anEngineWithNoSequencesRefusesThem(QueryConnection db) {
        assertThatThrownBy(() ->
                        db.insertInto(ITEM).set(ITEM.id, TICKETS.nextValue()).executeInsert())
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContainingAll("no sequences", "generatedPrimaryKey");
    }

    @Test
    void aValueThatMightBeTakenTwiceIsRefused() {
        NumberExpr<Integer> next = TICKETS.nextValue();
        assertRefused(
                () -> OFFLINE.selectFrom(ITEM)
                        .where(ITEM.id.eq(next))
                        .select(ITEM.id)
                        .toSql(),
                "only be selected");
        assertRefused(
                () -> OFFLINE.insertInto(ITEM)
                        .set(ITEM.a, next)
                        .set(ITEM.b, next)
                        .toSql(),
                "twice");
        assertRefused(
                () -> OFFLINE.selectFrom(ITEM)
                        .select(next.asString().padLeft(5, "0"))
                        .toSql(),
                "twice");
        assertRefused(
                () -> QueryConnection.offline(Dialect.H2)
                        .selectFrom(ITEM)
                        .select(next.asString().indexOf("1"))
                        .toSql(),
                "twice");
    }

    @OnEveryEngine
    void aFunctionIsCalledByName(Database database) {
        QueryConnection db = items(database, "1, 'aba', -3, 0");
        assertThat(db.selectFrom(ITEM)
                        .where(function("cos", DOUBLE, ITEM.b).eq(1.0))
                        .select(function("replace", STRING, ITEM.name, param("a"), param("'"))
                                .concat("!"))
                        .executeSelectOne())
                .isEqualTo("'b'!");
        assertRefused(() -> function("now() --", INSTANT), "plain words");
    }

    @Test
    void oracleAndSqlServerAreRenderedOrRefused() {
        Map<Expr<?>, List<String>> spellings = Map.of(
                TICKETS.nextValue(),
                List.of("tickets.nextval", "next value for tickets"),
                ITEM.name.substring(2),
                List.of("substr(item.name, ? + 1)", "substring(item.name, ? + 1, 2147483647)"),
                currentInstant().year(),
                List.of("extract(year from sys_extract_utc(systimestamp))", "datepart(year, cast(switchoffset("),
                caseOf(BOOLEAN).when(ITEM.a.isNull(), ITEM.b.isNull()).otherwiseNull(),
                List.of(
                        "case when item.a is null then case when item.b is null then 1",
                        "case when item.a is null then case when item.b is null then 1"),
                rowNumber().over(window()),
                List.of("row_number() over (order by null)", "row_number() over (order by (select null))"),
                stringConcat(ITEM.name, ","),
                List.of(
                        "listagg(nvl2(item.name, ? || item.name, null))",
                        "string_agg(cast(item.name as nvarchar(max)), ?)"));
        List<Dialect> dialects = List.of(Dialect.ORACLE, Dialect.SQL_SERVER);
        for (Dialect dialect : dialects) {
            From item = QueryConnection.offline(dialect).selectFrom(ITEM);
            spellings.forEach((value, sql) ->
                    assertThat(item.select(value).toSql().text()).contains(sql.get(dialects.indexOf(dialect))));
            for (Expr<?> refused : List.of(
                    ITEM.name.asInt(), param("{}", JSON).extract("$.a"), stringConcatDistinct(ITEM.name, ","))) {
                assertThatThrownBy(() -> item.select(refused).toSql())
                        .isInstanceOf(UnsupportedFeatureException.class)
                        .hasMessageContaining(dialect.name());
            }
        }
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB})
    void noTwoRowsShareANextValue(Database database) {
        QueryConnection db = Item.items(database, "1, 'a', 1, 0", "2, 'b', 2, 0");
        database.execute("drop sequence if exists shared_tickets", "create sequence shared_tickets");
        var next = sequence("shared_tickets", INT).nextValue();
        Item other = ITEM.as("other");
        List<Supplier<List<?>>> uses = List.of(
                db.selectFrom(ITEM).groupBy(ITEM.a).select(next)::executeSelectMany,
                db.update(ITEM)
                        .join(other, other.id.eq(ITEM.id))
                        .set(ITEM.b, next)
                        .returning(ITEM.b)::executeMany,
                db.insertInto(ITEM)
                        .values(List.of(8, 9), (row, id) -> row.set(ITEM.id, id))
                        .set(ITEM.b, next)
                        .onConflict(ITEM.id)
                        .doUpdate()
                        .returning(ITEM.b)::executeMany);
        for (Supplier<List<?>> use : uses) {
            if (database.dialect() == Dialect.H2) {
                assertRefused(use::get, "the same nextValue()");
            } else {
                assertThat(use.get()).hasSize(2).doesNotHaveDuplicates();
            }
        }
        assertThat(db.insertInto(ITEM)
                        .values(List.of(3, 4), (row, id) -> row.set(ITEM.id, id))
                        .set(ITEM.b, next)
                        .returning(ITEM.b)
                        .executeMany())
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(db.insertInto(ITEM)
                        .set(ITEM.id, ITEM.id.add(20))
                        .set(ITEM.b, next)
                        .from(subSelectFrom(ITEM))
                        .returning(ITEM.b)
                        .executeMany())
                .hasSizeGreaterThan(3)
                .doesNotHaveDuplicates();
    }
}
