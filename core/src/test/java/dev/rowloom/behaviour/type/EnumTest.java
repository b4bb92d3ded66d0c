package dev.rowloom.behaviour.type;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.excluded;
import static dev.rowloom.Dsl.greatest;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.rowNumber;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.booleanOf;
import static dev.rowloom.expr.SqlTypes.enumOf;
import static dev.rowloom.expr.SqlTypes.nativeEnumOf;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.three;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.request.Cursor;
import dev.rowloom.internal.request.Cursors;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Each test runs on a text column and on an enum column, whose order is neither Java's nor the alphabet's. */
class EnumTest {

    enum Stage {
        NEW("new"),
        OPEN("it's open?"),
        DONE("done");

        final String label;

        Stage(String label) {
            this.label = label;
        }
    }

    static final class Job extends Table<Job> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> parentId = column("parent_id", INT.optional());
        final Expr<Stage> stage;
        private final boolean isNative;

        Job(boolean isNative) {
            super("enum_job", () -> new Job(isNative));
            this.isNative = isNative;
            this.stage = column("stage", typeOf(isNative).optional());
        }

        SqlType<Stage, Expr<Stage>> type() {
            return typeOf(isNative);
        }

        Many<Job> steps() {
            return hasMany("steps", () -> new Job(isNative), step -> step.parentId.eq(id));
        }
    }

    static final class Tally extends Table<Tally> {
        final Expr<Stage> stage;
        final NumberExpr<Integer> total = column("total", INT);

        Tally(boolean isNative) {
            super("enum_tally", () -> new Tally(isNative));
            this.stage = primaryKey("stage", typeOf(isNative));
        }
    }

    record Line(int id, Stage stage) {}

    private static SqlType<Stage, Expr<Stage>> typeOf(boolean isNative) {
        return isNative
                ? nativeEnumOf("job_stage", Stage.class, stage -> stage.label)
                : enumOf(Stage.class, stage -> stage.label);
    }

    private static void onBoth(Database database, Consumer<Job> test) {
        String labels = "enum ('it''s open?', 'lost', 'done', 'new')";
        for (boolean isNative : List.of(false, true)) {
            String column = isNative && database.dialect() != Dialect.SQLITE ? labels : "varchar(20)";
            if (isNative && database.dialect() == Dialect.POSTGRESQL) {
                database.execute("drop type if exists job_stage cascade", "create type job_stage as " + labels);
                column = "job_stage";
            }
            database.table(
                    "enum_job",
                    "id integer primary key, parent_id integer, stage " + column,
                    "1, null, 'done'",
                    "2, 1, 'new'",
                    "3, 1, 'it''s open?'",
                    "4, null, null",
                    "5, 1, 'done'",
                    "6, 1, 'new'");
            database.table("enum_tally", "stage " + column + " primary key, total integer", "'done', 1", "'new', 1");
            test.accept(new Job(isNative));
        }
    }

    private static List<Integer> ids(Database database, Job job, Condition condition) {
        return database.db()
                .selectFrom(job)
                .where(condition)
                .select(job.id)
                .orderBy(job.id.asc())
                .executeSelectMany();
    }

    private static Select<Line> lines(Database database, Job job) {
        return database.db().selectFrom(job).select(row(job.id, job.stage).to(Line::new));
    }

    @OnEveryEngine
    void comparesByEqualityAndByTheOrderOfTheConstants(Database database) {
        onBoth(database, job -> {
            assertThat(ids(database, job, job.stage.eq(Stage.OPEN))).containsExactly(3);
            assertThat(ids(database, job, job.stage.isNot(Stage.DONE))).containsExactly(2, 3, 4, 6);
            assertThat(ids(database, job, job.stage.in(List.of(Stage.OPEN, Stage.DONE))))
                    .containsExactly(1, 3, 5);
            assertThat(ids(database, job, job.stage.in(Collections.nCopies(300, Stage.NEW))))
                    .containsExactly(2, 6);
            assertThat(ids(database, job, job.stage.gt(Stage.NEW))).containsExactly(1, 3, 5);
            assertThat(ids(database, job, job.stage.between(Stage.NEW, Stage.OPEN)))
                    .containsExactly(2, 3, 6);
            assertThat(ids(database, job, job.stage.valueWhenNull(Stage.OPEN).eq(Stage.OPEN)))
                    .containsExactly(3, 4);
            assertThat(ids(database, job, job.stage.nullIfValue(Stage.DONE).isNull()))
                    .containsExactly(1, 4, 5);
            assertThat(ids(database, job, job.stage.asString().contains("'s"))).containsExactly(3);
        });
    }

    @OnEveryEngine
    void sortsByTheOrderOfTheConstants(Database database) {
        onBoth(database, job -> {
            From staged = database.db().selectFrom(job).where(job.stage.isNotNull());
            assertRows(staged.select(job.stage).distinct().orderBy(job.stage.asc()), "NEW", "OPEN", "DONE");
            assertThat(staged.groupBy(job.stage)
                            .select(countAll())
                            .orderBy(job.stage.desc())
                            .executeSelectMany())
                    .containsExactly(2L, 1L, 2L);
            assertThat(staged.select(rowNumber().over(window().orderBy(job.stage.asc(), job.id.asc())))
                            .orderBy(job.id.asc())
                            .executeSelectMany())
                    .containsExactly(4L, 1L, 3L, 5L, 2L);
            Many<Job> first = job.steps().orderBy(step -> step.stage.asc()).limit(3);
            assertThat(staged.where(job.id.eq(1))
                            .select(first.list(step -> step.id))
                            .executeSelectOne())
                    .containsExactly(2, 6, 3);
            assertThat(ids(database, job, first.some(step -> step.stage.eq(Stage.OPEN))))
                    .containsExactly(1);
            assertThat(ids(database, job, first.some(step -> step.stage.eq(Stage.DONE))))
                    .isEmpty();
        });
    }

    private static <R> List<R> walk(Select<R> query) {
        CursorPage<R> page = query.executeSelectAfter(null, 1);
        List<R> all = new ArrayList<>(page.items());
        while (page.next().isPresent()) {
            page = query.executeSelectAfter(page.next().get(), 1);
            all.addAll(page.items());
        }
        return all;
    }

    @OnEveryEngine
    void aCursorMeetsEveryRowOnce(Database database) {
        onBoth(database, job -> {
            assertThat(walk(lines(database, job).orderBy(job.stage.asc().nullsLast())))
                    .map(Line::id)
                    .containsExactly(2, 6, 3, 1, 5, 4);
            assertThat(walk(lines(database, job).orderByFromString("stage desc nulls first")))
                    .map(Line::id)
                    .containsExactly(4, 5, 1, 3, 6, 2);
            From staged = database.db().selectFrom(job).where(job.stage.isNotNull());
            assertThat(walk(staged.select(job.stage).distinct())).containsExactly(Stage.values());
            Tally tally = new Tally(job.isNative);
            assertThat(walk(database.db().selectFrom(tally).select(tally.stage)))
                    .containsExactly(Stage.NEW, Stage.DONE);
        });
    }

    /** SQLite can compare any value with any key, so it has nothing to refuse. */
    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL, Dialect.MARIADB, Dialect.H2})
    void aCursorWithAMadeUpLabelIsInvalid(Database database) {
        onBoth(database, job -> {
            Select<Line> query = lines(database, job).orderBy(job.stage.asc().nullsLast());
            Cursors cursors = new Cursors(null, RequestLimits.DEFAULTS);
            long sort = cursors.read(query.executeSelectAfter(null, 1).next().orElseThrow(), "after", value -> true)
                    .sort();
            String madeUp = cursors.write(new Cursor(sort, List.of("nope", 1), false));
            assertInvalid(() -> query.executeSelectAfter(madeUp, 1), "after", "another sort");
        });
    }

    @OnEveryEngine
    void isWrittenInEveryForm(Database database) {
        QueryConnection db = database.db();
        onBoth(database, job -> {
            db.update(job).set(job.stage, Stage.OPEN).where(job.id.eq(4)).executeUpdate();
            db.update(job)
                    .set(
                            job.stage,
                            caseOf(job.type()).when(job.id.eq(1), Stage.NEW).otherwise(Stage.DONE))
                    .where(job.id.le(2))
                    .executeUpdate();
            db.insertInto(job)
                    .values(List.of(new Line(7, Stage.DONE), new Line(8, null)))
                    .executeInsert();
            Job old = job.as("earlier");
            db.insertInto(job)
                    .set(job.id, old.id.add(10))
                    .set(job.stage, old.stage)
                    .from(db.selectFrom(old).where(old.id.eq(3)))
                    .executeInsert();
            db.insertInto(job)
                    .set(job.id, old.id.add(20))
                    .set(job.stage, Stage.NEW)
                    .from(db.selectFrom(old).where(old.id.eq(3)))
                    .executeInsert();
            db.insertInto(job)
                    .values(List.of(new Line(7, Stage.OPEN), new Line(9, Stage.NEW)))
                    .onConflict(job.id)
                    .doUpdate()
                    .executeInsert();
            db.update(job)
                    .with(job.steps()
                            .children()
                            .replace(
                                    step -> step.id,
                                    List.of(
                                            new Line(2, Stage.DONE),
                                            new Line(3, Stage.NEW),
                                            new Line(5, null),
                                            new Line(10, Stage.OPEN))))
                    .where(job.id.eq(1))
                    .executeUpdate();
            Job given = job.as("given").withRows(List.of(new Line(8, Stage.DONE), new Line(9, null)));
            db.update(job)
                    .join(given, given.id.eq(job.id))
                    .set(job.stage, given.stage)
                    .where(job.id.gt(0))
                    .executeUpdate();
            assertThat(database.rows("select id, stage from enum_job order by id"))
                    .containsExactly(
                            "1 new",
                            "2 done",
                            "3 new",
                            "4 it's open?",
                            "5 null",
                            "7 it's open?",
                            "8 done",
                            "9 null",
                            "10 it's open?",
                            "13 it's open?",
                            "23 new");
            assertThat(db.deleteFrom(job)
                            .where(job.id.eq(4))
                            .returning(job.stage)
                            .executeOne())
                    .isEqualTo(Stage.OPEN);
        });
    }

    @OnEveryEngine
    void canBeAKey(Database database) {
        onBoth(database, job -> {
            Tally tally = new Tally(job.isNative);
            QueryConnection db = database.db();
            db.insertInto(tally)
                    .values(
                            List.of(Stage.NEW, Stage.OPEN),
                            (line, stage) -> line.set(tally.stage, stage).set(tally.total, 5))
                    .onConflict(tally.stage)
                    .doUpdate(line -> line.set(tally.total, tally.total.add(excluded(tally.total))))
                    .executeInsert();
            assertThat(db.update(tally)
                            .set(tally.total, 2)
                            .where(tally.total.eq(1))
                            .returning(tally.stage)
                            .executeMany())
                    .containsExactly(Stage.DONE);
            Many<Job> jobs = Relations.hasMany(tally, "jobs", job, other -> other.stage.eq(tally.stage));
            db.update(tally)
                    .with(jobs.children().add(List.of(7), (line, id) -> line.set(job.id, id)))
                    .where(tally.total.eq(5))
                    .executeUpdate();
            assertRows(
                    db.selectFrom(tally)
                            .select(three(tally.stage, tally.total, jobs.list(other -> other.id)))
                            .orderBy(tally.stage.asc()),
                    "(NEW, 6, [2, 6])",
                    "(OPEN, 5, [3, 7])",
                    "(DONE, 2, [1, 5])");
        });
    }

    @OnEveryEngine
    void worksInChoicesUnionsAndRecursion(Database database) {
        QueryConnection db = database.db();
        onBoth(database, job -> {
            Expr<Stage> next =
                    caseOf(job.type(), job.stage).when(Stage.NEW, Stage.OPEN).otherwise(job.stage);
            assertRows(db.selectFrom(job).where(job.id.le(2)).select(next).orderBy(next.asc()), "OPEN", "DONE");
            Job other = job.as("other");
            Select<Stage> done = db.selectFrom(job).where(job.id.eq(1)).select(job.stage);
            assertRows(
                    done.union(db.selectFrom(other).where(other.id.eq(2)).select(other.stage))
                            .union(db.selectFrom(other).select(param(Stage.OPEN, job.type())))
                            .orderBy(job.stage.asc()),
                    "NEW",
                    "OPEN",
                    "DONE");
            Select<Line> tree = lines(database, job)
                    .where(job.id.eq(1))
                    .recursiveUnionAll(found -> db.selectFrom(found)
                            .innerJoin(other)
                            .on(other.parentId.eq(found.get(job.id)))
                            .select(row(other.id, other.stage.valueWhenNull(Stage.NEW))
                                    .to(Line::new)));
            assertThat(tree.where(job.stage.eq(Stage.NEW)).executeSelectMany())
                    .map(Line::id)
                    .containsExactlyInAnyOrder(2, 6);
        });
    }

    @OnEveryEngine
    void requestsAndResourcesUseTheNames(Database database) {
        onBoth(database, job -> {
            assertThat(lines(database, job)
                            .executeSearch(request("{'filter': {'stage': {'in': ['DONE', 'OPEN']}}, 'sort': 'stage'}"))
                            .items())
                    .map(line -> line.get("id"))
                    .containsExactly(3, 1, 5);
            assertInvalid(
                    () -> lines(database, job).executeSearch(request("{'filter': {'stage': {'equals': 'done'}}}")),
                    "filter.stage.equals",
                    "not one of");
            Resources resources = Resources.of(
                    database.db(), List.of(Resource.of("jobs", job).attribute("stage", own -> own.stage, WRITABLE)));
            resources.update("jobs", "4", ResourceInput.empty().attribute("stage", "OPEN"), ResourceRequest.NONE);
            assertThat(resources
                            .query(
                                    "jobs",
                                    ResourceRequest.NONE
                                            .with("filter[stage][notEquals]", "DONE")
                                            .with("sort", "-stage"))
                            .data())
                    .map(object -> object.attributes().get("stage"))
                    .containsExactly(Stage.OPEN, Stage.OPEN, Stage.NEW, Stage.NEW);
        });
    }

    @OnEveryEngine
    void aLabelThatJavaLacksIsAnError(Database database) {
        onBoth(database, job -> {
            database.execute("update enum_job set stage = 'lost' where id = 4");
            assertThatThrownBy(() -> lines(database, job).executeSelectMany())
                    .isInstanceOf(RowMappingException.class)
                    .hasMessageContainingAll("\"stage\"", "a label that Stage lacks", "[new, it's open?, done]")
                    .hasMessageNotContaining("lost")
                    .hasRootCauseMessage("Unknown label \"lost\"");
        });
    }

    @OnEveryEngine
    void aCursorMeetsRowsWhoseKeysJavaLacks(Database database) {
        database.table(
                "enum_tally",
                "stage varchar(20) primary key, total integer",
                "'done', 2",
                "'new', 1",
                "'lost', 3",
                "'gone', 4");
        Tally tally = new Tally(false);
        From tallies = database.db().selectFrom(tally);
        assertThat(walk(tallies.select(tally.total))).containsExactlyInAnyOrder(1, 2, 3, 4);
        assertThat(walk(tallies.groupBy(tally.stage)
                        .select(tally.stage.asString())
                        .allowingInCursor(tally.stage)))
                .containsExactlyInAnyOrder("done", "new", "lost", "gone");
    }

    @OnEveryEngine
    void thePaddingOfAColumnIsNoPartOfALabel(Database database) {
        database.table(
                "enum_job", "id integer primary key, stage char(12)", "1, 'done'", "2, 'new'", "3, 'it''s open?'");
        Job job = new Job(false);
        assertThat(ids(database, job, job.stage.lt(Stage.DONE))).containsExactly(2, 3);
        assertThat(ids(database, job, job.stage.eq(Stage.NEW))).containsExactly(2);
        assertThat(database.db()
                        .selectFrom(job)
                        .select(job.stage.asString())
                        .orderBy(job.stage.asc())
                        .executeSelectMany())
                .containsExactly("new", "it's open?", "done");
    }

    @Test
    void mistakesAreRefused() {
        Job job = new Job(true);
        assertRefused(() -> booleanOf("é", "E"), "case and accents", "STRING.adapt");
        assertRefused(() -> enumOf(Stage.class, stage -> "x"), "both NEW and OPEN", "its own");
        assertRefused(() -> enumOf(Stage.class, stage -> stage + "\\"), "Stage.NEW", "backslash");
        assertRefused(() -> job.stage.eq(new Job(false).stage), "the enum job_stage", "the same SqlType");
        assertThatThrownBy(() -> min(job.stage))
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContaining("min(..)");
        assertThatThrownBy(() -> greatest(job.stage, job.stage))
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContaining("greatest(..)");
    }

    @Test
    void theTypeAndItsLabelsDecideThePlan() {
        Job job = new Job(false);
        Function<SqlType<Stage, Expr<Stage>>, String> sql = type -> OFFLINE.selectFrom(job)
                .select(param(Stage.NEW, type).lt(Stage.DONE))
                .toSql()
                .text();
        assertThat(sql.apply(enumOf(Stage.class))).contains("when 'NEW' then 0").doesNotContain("shop.stage");
        assertThat(sql.apply(job.type())).contains("when 'new' then 0");
        assertThat(sql.apply(nativeEnumOf("shop.stage", Stage.class))).contains("cast(? as shop.stage)");
        for (Dialect dialect : List.of(Dialect.ORACLE, Dialect.SQL_SERVER)) {
            assertThat(QueryConnection.offline(dialect)
                            .selectFrom(job)
                            .select(job.id)
                            .orderBy(job.stage.asc())
                            .toSql()
                            .text())
                    .endsWith("when 'new' then 0 when 'it''s open?' then 1 when 'done' then 2 end asc");
        }
    }
}
