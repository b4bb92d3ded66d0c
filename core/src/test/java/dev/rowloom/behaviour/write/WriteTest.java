package dev.rowloom.behaviour.write;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Update;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class WriteTest {

    private static final String ALL = "select id, name, a, b from item order by id";

    record NoteId(int value) {}

    static final class Note extends Table<Note> {
        final Expr<NoteId> id = generatedPrimaryKey("id", INT.adapt(NoteId.class, NoteId::new, NoteId::value));
        final TextExpr text = columnWithDefault("text", STRING.optional());
        final NumberExpr<Integer> size = computedColumn("size", INT);

        Note() {
            super("note", Note::new);
        }
    }

    private static final Note NOTE = new Note();

    @OnEveryEngine
    void anInsertReturnsItsKeyAndLeavesUnsetColumnsToTheirDefaults(Database database) {
        database.table("note", "id $serial primary key, text varchar(9) default 'none'");
        Insert insert = database.db().insertInto(NOTE);
        assertThat(insert.set(NOTE.text, "a").set(NOTE.text, "b").executeInsertReturningKey(NOTE.id))
                .isEqualTo(new NoteId(1));
        assertThat(insert.setIfNotNull(NOTE.text, null).executeInsertReturningKey(NOTE.id))
                .isEqualTo(new NoteId(2));
        assertThat(insert.setNull(NOTE.text).executeInsert()).isEqualTo(1);
        assertThat(insert.set(NOTE.id, new NoteId(40))
                        .set(NOTE.text, param("c").toUpperCase())
                        .executeInsertReturningKey(NOTE.id))
                .isEqualTo(new NoteId(40));
        assertThat(database.rows("select id, text from note order by id"))
                .containsExactly("1 b", "2 none", "3 null", "40 C");
    }

    @OnEveryEngine
    void updatesAndDeletesCountTheRowsThatMatched(Database database) {
        QueryConnection db = items(database, "1, 'x', 1, 1", "2, 'y', 2, 2", "3, 'z', 3, 3");
        Variable<Integer, NumberExpr<Integer>> last = variable("last", INT);
        assertThat(db.update(ITEM)
                        .set(ITEM.a, 1)
                        .where(ITEM.id.le(last.value()))
                        .bind(last, 2)
                        .executeUpdate())
                .isEqualTo(2);
        assertThat(db.update(ITEM)
                        .setIfNotNull(ITEM.name, "")
                        .setIfNotNull(ITEM.a, null)
                        .setNull(ITEM.b)
                        .where(ITEM.id.eq(1))
                        .executeUpdate())
                .isEqualTo(1);
        assertThat(db.update(ITEM)
                        .setIfNotNull(ITEM.a, null)
                        .where(ITEM.id.eq(1))
                        .executeUpdate())
                .isZero();
        assertThat(db.deleteFrom(ITEM).where(ITEM.id.gt(1)).where(ITEM.a.gt(1)).executeDelete())
                .isEqualTo(1);
        assertThat(database.rows(ALL)).containsExactly("1  1 null", "2 y 1 2");
    }

    @OnEveryEngine
    void touchingEveryRowMustBeAskedFor(Database database) {
        QueryConnection db = items(database, "1, 'x', 1, 1", "2, 'y', 2, 2");
        for (Condition none :
                List.of(ITEM.name.eqIfValue(null), ITEM.name.eqIfValue("").negate(), ITEM.id.inIfValue(List.of()))) {
            assertRefused(db.deleteFrom(ITEM).where(none)::executeDelete, "skipped", "allowingNoWhere()");
            assertRefused(db.update(ITEM).set(ITEM.a, 0).where(none)::executeUpdate, "skipped", "allowingNoWhere()");
        }
        assertRefused(db.deleteFrom(ITEM)::executeDelete, "every row");
        assertThat(database.rows(ALL)).containsExactly("1 x 1 1", "2 y 2 2");
        assertThat(db.update(ITEM).set(ITEM.a, 0).allowingNoWhere().executeUpdate())
                .isEqualTo(2);
        assertThat(db.deleteFrom(ITEM).allowingNoWhere().executeDelete()).isEqualTo(2);
    }

    @OnEveryEngine
    void everyAssignmentSeesTheOldRow(Database database) {
        QueryConnection db = items(database, "1, 'x', 1, 2", "2, 'y', 3, 4");
        assertThat(db.update(ITEM)
                        .set(ITEM.a, ITEM.b)
                        .set(ITEM.b, ITEM.a)
                        .set(ITEM.name, "s")
                        .where(ITEM.a.eq(1))
                        .executeUpdate())
                .isEqualTo(1);
        assertThat(database.rows(ALL)).containsExactly("1 s 2 1", "2 y 3 4");
        db.update(ITEM)
                .set(ITEM.a, 0)
                .set(ITEM.b, ITEM.a.add(ITEM.b))
                .allowingNoWhere()
                .executeUpdate();
        assertThat(database.rows(ALL)).containsExactly("1 s 0 3", "2 y 0 7");
        db.update(ITEM)
                .set(ITEM.id, ITEM.b)
                .set(ITEM.b, ITEM.id)
                .allowingNoWhere()
                .executeUpdate();
        assertThat(database.rows(ALL)).containsExactly("3 s 0 1", "7 y 0 2");
    }

    @OnEveryEngine
    void concurrentSwapsLoseNoWrite(Database database) throws Exception {
        QueryConnection db = items(database, "1, null, 0, 0");
        Update swap =
                db.update(ITEM).set(ITEM.a, ITEM.b.add(1)).set(ITEM.b, ITEM.a).where(ITEM.id.eq(1));
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            for (Future<Long> done : threads.invokeAll(Collections.<Callable<Long>>nCopies(100, swap::executeUpdate))) {
                assertThat(done.get()).isEqualTo(1);
            }
        } finally {
            threads.shutdown();
        }
        assertThat(database.rows("select a + b from item")).containsExactly("100");
    }

    @OnEveryEngine
    void aWriteCanUsePathsAndSeesTheTableAsItWasBefore(Database database) {
        QueryConnection db = items(database, "1, 'x', null, 10", "2, 'y', 1, 20", "3, 'z', 2, 30", "4, 'w', 3, 40");
        assertThat(db.update(ITEM).set(ITEM.b, ITEM.next().b).allowingNoWhere().executeUpdate())
                .isEqualTo(4);
        assertThat(database.rows("select b from item order by id")).containsExactly("null", "10", "20", "30");
        assertThat(db.update(ITEM)
                        .set(ITEM.name, "x")
                        .where(ITEM.next().name.eq("x"))
                        .executeUpdate())
                .isEqualTo(1);
        assertThat(db.deleteFrom(ITEM).where(ITEM.next().next().id.isNotNull()).executeDelete())
                .isEqualTo(2);
        assertThat(database.rows(ALL)).containsExactly("1 x null null", "2 x 1 10");
    }

    @OnEveryEngine
    void aSubqueryThatTheFirstRowDoesNotNeedStillSeesTheOldRows(Database database) {
        String[] rows = {"1, 'x', 1, 1", "2, 'y', 1, 1", "3, 'z', 1, 1"};
        Item other = ITEM.as("other");
        Condition first = ITEM.id.add(0).eq(1);
        Derived<Integer> highest = subSelectFrom(other).select(max(other.b)).asTable("highest");
        Derived<Integer> ids = subSelectFrom(other).select(other.id).limit(9).asTable("ids");

        for (NumberExpr<Integer> old : List.of(
                ITEM.next().b, subSelectFrom(highest).select(highest.row()).asValue(INT))) {
            items(database, rows)
                    .update(ITEM)
                    .set(ITEM.b, caseOf(INT).when(first, 5).otherwise(old))
                    .allowingNoWhere()
                    .executeUpdate();
            assertThat(database.rows("select b from item order by id")).containsExactly("5", "1", "1");
            assertThat(items(database, rows)
                            .update(ITEM)
                            .set(ITEM.b, 5)
                            .where(first.or(old.eq(1)))
                            .executeUpdate())
                    .isEqualTo(3);
            assertThat(items(database, rows)
                            .deleteFrom(ITEM)
                            .where(first.or(old.eq(1)))
                            .executeDelete())
                    .isEqualTo(3);
        }
        assertThat(items(database, rows)
                        .update(ITEM)
                        .set(ITEM.b, 5)
                        .where(param(true).or(ITEM.next().b.eq(0)))
                        .executeUpdate())
                .isEqualTo(3);
        Condition known = ITEM.a.in(subSelectFrom(ids).select(ids.row()));
        assertThat(items(database, rows).deleteFrom(ITEM).where(first.or(known)).executeDelete())
                .isEqualTo(3);
    }

    @OnEveryEngine
    void aWriteCanReadItsOwnTableInASubquery(Database database) {
        QueryConnection db = items(database, "1, 'x', 1, 1", "2, 'y', 2, 2", "3, 'z', 3, 3");
        NumberExpr<Integer> highest = subSelectFrom(ITEM).select(max(ITEM.id)).asValue(INT);
        db.insertInto(ITEM).set(ITEM.id, highest.add(1)).executeInsert();
        db.update(ITEM).set(ITEM.a, highest).where(ITEM.id.lt(highest)).executeUpdate();
        db.deleteFrom(ITEM)
                .where(ITEM.id.in(
                        subSelectFrom(ITEM).select(ITEM.id).orderBy("result").limit(2)))
                .executeDelete();
        assertThat(database.rows(ALL)).containsExactly("3 z 4 3", "4 null null null");
    }

    @OnEveryEngine
    void aFailureNamesTheQueryAndKeepsValuesOutOfItsMessage(Database database) {
        items(database, "4711, 'x', 1, 1");
        Function<QueryConnection, Throwable> duplicate =
                db -> catchThrowable(db.insertInto(ITEM).set(ITEM.id, 4711).named("item.add")::executeInsert);
        assertThat(duplicate.apply(database.db()))
                .isInstanceOf(DatabaseException.class)
                .hasCauseInstanceOf(SQLException.class)
                .hasMessageContainingAll("item.add", "insert into item")
                .hasMessageNotContaining("4711");
        assertThat(duplicate.apply(database.builder().showValues(true).build())).hasMessageContaining("[4711]");
    }

    static final class Keyless extends Table<Keyless> {
        final Expr<UUID> id = generatedPrimaryKey("id", UUID_TYPE);

        Keyless() {
            super("keyed", Keyless::new);
        }
    }

    @Test
    void mistakesAreRefused() {
        assertRefused(() -> OFFLINE.update(ITEM).set(USER.id, 1), "user.id", "not a column of item");
        assertRefused(() -> OFFLINE.update(ITEM).set(ITEM.a.add(1), 1), "computed value");
        assertRefused(() -> OFFLINE.update(NOTE).set(NOTE.size, 1), "computes", "note.size");
        assertRefused(() -> OFFLINE.update(ITEM).setNull(ITEM.id), "item.id", "required");
        assertRefused(OFFLINE.insertInto(ITEM).set(ITEM.a, ITEM.b)::toSql, "item.b", "not in scope");
        assertRefused(() -> OFFLINE.insertInto(ITEM).executeInsertReturningKey(ITEM.id), "generatedPrimaryKey");
        assertRefused(() -> OFFLINE.deleteFrom(ITEM.next()), "relation");
        assertRefused(OFFLINE.insertInto(ITEM).set(ITEM.id, 1)::executeInsert, "offline");
    }

    @OnEveryEngine(Dialect.MYSQL)
    void mySqlRefusesToReturnAKeyThatItCannotKnow(QueryConnection db) {
        Keyless keyed = new Keyless();
        assertThatThrownBy(() -> db.insertInto(keyed).executeInsertReturningKey(keyed.id))
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContainingAll("MYSQL", "integer key");
    }
}
