package dev.rowloom.behaviour.planning;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.From;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A plan that has read many rows reads them another way, and tables and rows are kept in compact forms. None may show. */
class HotPlanTest {

    private static final int ROWS = 5_000;

    static final class Sample extends Table<Sample> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> parentId = column("parent_id", INT.optional());
        final NumberExpr<Long> big = column("big", BIGINT.optional());
        final TextExpr name = column("name", STRING.optional());

        Sample() {
            super("hot_sample", Sample::new);
        }

        Sample parent() {
            return belongsTo("parent", Sample::new, parent -> parent.id.eq(parentId));
        }

        Sample parentNamed(String wanted) {
            return belongsTo(
                    "parent", Sample::new, parent -> parent.id.eq(parentId).and(parent.name.eqIfValue(wanted)));
        }

        Sample linked(boolean byParent) {
            return belongsTo("linked", Sample::new, other -> other.id.eq(byParent ? parentId : id));
        }

        Price price() {
            return hasOne("price", Price::new, price -> price.id.eq(id));
        }

        Many<Sample> children() {
            return hasMany("children", Sample::new, child -> child.parentId.eq(id));
        }
    }

    private static final Sample SAMPLE = new Sample();

    record Stored(int id, Integer parentId, Long big, String name) {}

    record Up(long id, double alsoId, String shouted) {}

    record Whole(int id, long big, Up parent, List<Stored> children) {}

    record Picky(int id) {
        Picky {
            if (id == ROWS - 1) {
                throw new IllegalArgumentException();
            }
        }
    }

    private static Stored stored(int id) {
        return new Stored(
                id, id % 7 == 0 ? null : id / 2, id == ROWS - 1 ? null : id == 0 ? 0 : Long.MIN_VALUE + id, "n" + id);
    }

    private static QueryConnection fill(Database database) {
        database.table("hot_sample", "id integer primary key, parent_id integer, big bigint, name varchar(10)");
        database.execute("create index hot_by_parent on hot_sample (parent_id)");
        QueryConnection db = database.builder().build();
        assertThat(db.insertInto(SAMPLE)
                        .values(IntStream.range(0, ROWS)
                                .mapToObj(HotPlanTest::stored)
                                .toList())
                        .executeInsert())
                .isEqualTo(ROWS);
        return db;
    }

    @OnEveryEngine
    void lateRowsAreReadAsEarlyOnesAre(Database database) {
        List<Whole> read = fill(database)
                .selectFrom(SAMPLE)
                .where(SAMPLE.id.lt(ROWS - 1))
                .select(row(
                                SAMPLE.id,
                                SAMPLE.big.asRequired(),
                                row(
                                                SAMPLE.parent().id,
                                                SAMPLE.parent().id,
                                                SAMPLE.parent().name.map(name -> name + "!"))
                                        .to(Up::new),
                                SAMPLE.children().list(child -> child.into(Stored.class)))
                        .to(Whole::new))
                .orderBy(SAMPLE.id.asc())
                .executeSelectMany();
        assertThat(read)
                .isEqualTo(IntStream.range(0, ROWS - 1)
                        .mapToObj(id -> new Whole(
                                id,
                                stored(id).big,
                                id % 7 == 0 ? null : new Up(id / 2, id >> 1, "n" + (id / 2) + "!"),
                                IntStream.of(2 * id, 2 * id + 1)
                                        .filter(child -> child < ROWS && child % 7 != 0)
                                        .mapToObj(HotPlanTest::stored)
                                        .toList()))
                        .toList());
    }

    @OnEveryEngine
    void lateDecimalsKeepTheirDigitsAndTheirNulls(Database database) {
        record Priced(int id, BigDecimal price) {}
        From all = fill(database).selectFrom(SAMPLE);
        database.execute(
                "alter table hot_sample add price decimal(10, 2)",
                "update hot_sample set price = id + 0.25 where id < " + (ROWS - 1));
        NumberExpr<BigDecimal> price = fragmentWithType(DECIMAL.optional()).sql("price");

        assertThat(all.select(row(SAMPLE.id, price).to(Priced::new))
                        .orderBy(SAMPLE.id.asc())
                        .executeSelectMany())
                .isEqualTo(IntStream.range(0, ROWS)
                        .mapToObj(id -> new Priced(id, id == ROWS - 1 ? null : new BigDecimal(id + ".25")))
                        .toList());
        assertThatThrownBy(() -> all.select(row(SAMPLE.id, price.asRequired()).to(Priced::new))
                        .orderBy(SAMPLE.id.asc())
                        .executeSelectMany())
                .hasMessageContaining("\"price\": it is required");
    }

    @OnEveryEngine
    void lateFailuresAreWordedAsEarlyOnesAre(Database database) {
        record Big(int id, long big) {}
        record Outer(int id, Picky inner) {}
        From all = fill(database).selectFrom(SAMPLE);
        assertThatThrownBy(
                        () -> all.select(row(SAMPLE.id, SAMPLE.big.asRequired()).to(Big::new))
                                .orderBy(SAMPLE.id.asc())
                                .executeSelectMany())
                .isInstanceOf(RowMappingException.class)
                .hasMessageContaining("\"big\": it is required");
        assertThatThrownBy(() -> all.select(
                                row(SAMPLE.id, row(SAMPLE.id).to(Picky::new)).to(Outer::new))
                        .orderBy(SAMPLE.id.asc())
                        .executeSelectMany())
                .hasMessageContaining("\"inner\": making a Picky threw")
                .hasCauseInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> all.where(SAMPLE.id.eq(1))
                        .select(fragmentWithType(INT).sql("{0}", SAMPLE.big))
                        .executeSelectMany())
                .hasMessageContaining("not a valid INT");
    }

    @OnEveryEngine
    void aPathFollowsItsFunctionFromCallToCall(Database database) {
        From ten = fill(database).selectFrom(SAMPLE).where(SAMPLE.id.eq(10));
        assertThat(Stream.of(null, "n5", "other", null)
                        .map(name -> ten.select(SAMPLE.parentNamed(name).id).executeSelectOne()))
                .containsExactly(5, 5, null, 5);
        assertThat(Stream.of(true, false, true)
                        .map(byParent -> ten.select(SAMPLE.linked(byParent).id).executeSelectOne()))
                .containsExactly(5, 10, 5);
    }

    @OnEveryEngine
    void rowsThatSharedAValueDoNotShareItInTheNextInsert(Database database) {
        QueryConnection db = fill(database);
        db.deleteFrom(SAMPLE).allowingNoWhere().executeDelete();
        TextExpr same = param("same", STRING);
        db.insertInto(SAMPLE)
                .values(List.of(1, 2, 3), (row, id) -> row.set(SAMPLE.id, id).set(SAMPLE.name, same))
                .executeInsert();
        db.insertInto(SAMPLE)
                .values(
                        List.of(4, 5, 6),
                        (row, id) -> row.set(SAMPLE.id, id).set(SAMPLE.name, id < 6 ? param("n" + id, STRING) : same))
                .executeInsert();
        assertThat(database.rows("select name from hot_sample order by id"))
                .containsExactly("same", "same", "same", "n4", "n5", "same");
    }

    @OnEveryEngine
    void aLambdaThatNarrowsANumberIsNeverPassedBy(Database database) {
        record Narrow(int id, int again) {}
        assertThat(fill(database)
                        .selectFrom(SAMPLE)
                        .select(row(SAMPLE.id, SAMPLE.id.asLong())
                                .to((Integer id, Long wide) -> new Narrow(id, wide.intValue())))
                        .executeSelectMany())
                .hasSize(ROWS)
                .allMatch(row -> row.id == row.again);
    }

    private static final ThreadLocal<String> SCHEMA = new ThreadLocal<>();

    static final class Price extends Table<Price> {
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Price() {
            super(SCHEMA.get(), "price", Price::new);
        }
    }

    @Test
    void aPathIsKeptOnlyIfItsTableHasAFixedName() {
        Sample fixed = new Sample();
        assertThat(fixed.parent()).isSameAs(fixed.parent());
        for (String schema : List.of("north", "south")) {
            SCHEMA.set(schema);
            Price price = SAMPLE.price();
            assertThat(QueryConnection.offline(Dialect.H2)
                            .selectFrom(SAMPLE)
                            .select(price.id)
                            .toSql()
                            .text())
                    .contains(schema + ".price");
        }
    }

    @OnEveryEngine
    void listenersSeeEachStatementOfALongInsert(Database database) {
        fill(database).deleteFrom(SAMPLE).allowingNoWhere().executeDelete();
        List<Object> seen = new ArrayList<>();
        database.builder()
                .listener(execution ->
                        outcome -> seen.add(execution.sql().params().get(0)))
                .build()
                .insertInto(SAMPLE)
                .values(IntStream.range(0, 2_500).mapToObj(HotPlanTest::stored).toList())
                .executeInsert();
        assertThat(seen).containsExactly(0, 1_000, 2_000);
    }
}
