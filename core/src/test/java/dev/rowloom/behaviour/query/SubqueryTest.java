package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.exists;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.notExists;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SubqueryTest {

    record Pair<A, B>(A left, B right) {}

    record Ref(int id, String name) {}

    record Place(String latitude, String longitude) {}

    record Note(String ubicationComment) {}

    record Firm(int id, Optional<Place> place, Ref parent, Note parentNote, String shout) {}

    private static final Projection<Firm> FIRM = row(
                    COMPANY.id,
                    row(
                                    COMPANY.ubicationLatitude.asRequiredInOptionalObject(),
                                    COMPANY.ubicationLongitude.asRequiredInOptionalObject())
                            .to(Place::new)
                            .toOptional(),
                    COMPANY.parent().into(Ref.class),
                    COMPANY.parent().into(Note.class),
                    COMPANY.name.map(name -> name + "!"))
            .to(Firm::new);

    private static QueryConnection prices(Database database) {
        return items(database, "1, null, 5, 0", "2, null, 15, 0", "3, null, 25, 0");
    }

    @OnEveryEngine
    void aReusedQueryKeepsItsOwnValues(Database database) {
        QueryConnection db = prices(database);
        Select<Integer> dear = db.selectFrom(ITEM).where(ITEM.a.gt(10)).select(ITEM.id);
        assertThat(ids(db, ITEM.a.lt(20).and(ITEM.id.in(dear)))).containsExactly(2);
        assertThat(ids(db, ITEM.id.notIn(dear))).containsExactly(1);
        assertThat(dear.executeSelectMany()).containsExactlyInAnyOrder(2, 3);
    }

    @OnEveryEngine
    void aSubqueryOfInCanBeLimitedAndDistinct(Database database) {
        QueryConnection db = prices(database);
        assertThat(ids(
                        db,
                        ITEM.id.in(subSelectFrom(ITEM)
                                .select(ITEM.id)
                                .orderBy(ITEM.a.desc())
                                .limit(2))))
                .containsExactly(2, 3);
        assertThat(ids(
                        db,
                        ITEM.a.in(subSelectFrom(ITEM)
                                .select(ITEM.a)
                                .distinct()
                                .orderBy(ITEM.a.negate().asc().nullsLast())
                                .offset(2))))
                .containsExactly(1);
    }

    @OnEveryEngine
    void existsAndScalarSubqueriesSeeTheOuterRow(QueryConnection db) {
        From ownPosts = subSelectFrom(POST).where(POST.userId.eq(USER.id));
        record Activity(int id, long posts, String latest, boolean silent) {}
        var activity = row(
                        USER.id,
                        ownPosts.select(countAll()).asValue(),
                        ownPosts.select(POST.title)
                                .orderBy(POST.id.desc())
                                .limit(1)
                                .asValue(STRING)
                                .toUpperCase(),
                        notExists(subSelectFrom(USER.messages().table()).select(param(1))))
                .to(Activity::new);
        assertThat(db.selectFrom(USER).select(activity).orderBy("posts").executeSelectMany())
                .containsExactly(
                        new Activity(3, 0, null, true),
                        new Activity(2, 1, "SOLO", false),
                        new Activity(1, 3, "THIRD", false));
        assertThat(db.selectFrom(USER)
                        .where(exists(
                                ownPosts.where(POST.id.lt(USER.profile().age.subtract(20)))
                                        .select(POST.id)))
                        .select(USER.id)
                        .executeSelectMany())
                .containsExactly(1);
    }

    @OnEveryEngine
    void aScalarSubqueryWithSeveralRowsIsAnError(QueryConnection db) {
        assertThatThrownBy(db.selectFrom(USER)
                        .select(subSelectFrom(POST)
                                .where(POST.userId.eq(USER.id))
                                .select(POST.title)
                                .asValue())::executeSelectMany)
                .isInstanceOf(DatabaseException.class);
    }

    @OnEveryEngine
    void anInnerTableWithTheNameOfAnOuterOneCapturesNothing(QueryConnection db) {
        var outer = USER.as("x");
        var inner = POST.as("x");
        assertThat(db.selectFrom(outer)
                        .where(exists(subSelectFrom(inner)
                                .where(inner.userId.eq(outer.id))
                                .select(inner.id)))
                        .select(outer.id)
                        .orderBy("result")
                        .executeSelectMany())
                .containsExactly(1, 2);
    }

    @OnEveryEngine
    void aNestedProjectionPassesThroughWhole(QueryConnection db) {
        List<Firm> direct = db.selectFrom(COMPANY).select(FIRM).orderBy("id").executeSelectMany();
        assertThat(direct)
                .startsWith(
                        new Firm(1, Optional.of(new Place("51.5", "-0.1")), null, null, "ACME!"),
                        new Firm(2, Optional.empty(), new Ref(1, "ACME"), new Note(null), "Acorn!"));
        Select<Firm> firms = subSelectFrom(COMPANY).select(FIRM);
        Derived<Firm> with = firms.forUseInQueryAs("firms");
        for (Derived<Firm> table : List.of(
                firms.asTable("firms"),
                with,
                with.as("f"),
                subSelectFrom(with).select(with.row()).forUseInQueryAs("again"))) {
            assertThat(db.selectFrom(table).select(table.row()).orderBy("id").executeSelectMany())
                    .isEqualTo(direct);
            assertThat(db.selectFrom(table)
                            .where(table.get(COMPANY.parent().name)
                                    .startsWith("Ac")
                                    .and(table.get(COMPANY.id).gt(2)))
                            .select(row(param("x"), table.row()).to(Pair<String, Firm>::new))
                            .orderBy("right.parent.name")
                            .executeSelectMany())
                    .containsExactly(new Pair<>("x", direct.get(2)));
        }
    }

    @OnEveryEngine
    void aRowOfALeftJoinedSubqueryIsNullOnlyWithNoMatch(QueryConnection db) {
        Derived<Note> notes = subSelectFrom(COMPANY)
                .where(COMPANY.id.eq(1))
                .select(COMPANY.into(Note.class))
                .asTable("notes");
        assertThat(db.selectFrom(USER)
                        .leftJoin(notes)
                        .on(USER.id.eq(2))
                        .select(notes.row())
                        .orderBy(USER.id.asc())
                        .executeSelectMany())
                .containsExactly(null, new Note(null), null);
    }

    @OnEveryEngine
    void theFieldsOfASubqueryKeepWhatIsKnownOfTheirNulls(QueryConnection db) {
        var parent = COMPANY.parent();
        var firms = subSelectFrom(COMPANY).select(FIRM).asTable("firms");
        var shape = row(
                        firms.get(COMPANY.id),
                        row(firms.get(parent.id), firms.get(parent.name)).to(Ref::new))
                .to(Pair<Integer, Ref>::new);
        assertThat(db.selectFrom(firms).select(shape).orderBy("left").limit(2).executeSelectMany())
                .containsExactly(new Pair<>(1, null), new Pair<>(2, new Ref(1, "ACME")));
        assertRefused(
                db.selectFrom(firms)
                        .select(row(firms.get(parent.id), firms.get(COMPANY.name))
                                .to(Ref::new))::toSql,
                "primitive");
    }

    @OnEveryEngine
    void aWithQueryIsDeclaredOnceAndCanBeJoinedTwice(QueryConnection db) {
        var counts = subSelectFrom(POST)
                .where(POST.id.gt(0))
                .groupBy(POST.userId)
                .select(row(POST.userId, countAll()).to(Pair<Integer, Long>::new))
                .forUseInQueryAs("counts");
        var others = counts.as("others");
        var query = db.selectFrom(counts)
                .innerJoin(others)
                .on(others.get(countAll()).lt(counts.get(countAll())))
                .select(row(counts.get(POST.userId), others.row()).to(Pair<Integer, Pair<Integer, Long>>::new));
        assertThat(query.executeSelectMany()).containsExactly(new Pair<>(1, new Pair<>(2, 1L)));
        assertThat(query.toSql().params()).hasSize(db.dialect() == Dialect.H2 ? 2 : 1); // H2 gets it as two subqueries
    }

    @OnEveryEngine
    void withQueriesOfOneNameHideNeitherEachOtherNorATable(Database database) {
        QueryConnection db = prices(database);
        Variable<Integer, NumberExpr<Integer>> least = variable("least", INT);
        var dear = subSelectFrom(ITEM)
                .where(ITEM.a.gt(least.value()))
                .select(ITEM.id)
                .forUseInQueryAs("item");
        Select<Integer> dearIds = subSelectFrom(dear).select(dear.row());
        assertThat(ids(db, ITEM.id.in(dearIds.bind(least, 10)).and(ITEM.id.notIn(dearIds.bind(least, 20)))))
                .containsExactly(2);
        assertThat(db.selectFrom(ITEM)
                        .where(ITEM.id.in(dearIds))
                        .select(ITEM.id)
                        .bind(least, 20)
                        .executeSelectMany())
                .containsExactly(3);
    }

    @OnEveryEngine
    void aWithQueryServesAWrite(Database database) {
        QueryConnection db = prices(database);
        for (int most : List.of(1, 2)) {
            var few =
                    subSelectFrom(USER).where(USER.id.le(most)).select(USER.id).forUseInQueryAs("few");
            db.update(ITEM)
                    .set(ITEM.b, ITEM.b.add(1))
                    .where(ITEM.id.in(subSelectFrom(few).select(few.row())))
                    .executeUpdate();
        }
        var dear = subSelectFrom(ITEM).where(ITEM.a.gt(20)).select(ITEM.id).forUseInQueryAs("dear");
        db.insertInto(ITEM)
                .set(
                        ITEM.id,
                        subSelectFrom(dear).select(dear.row()).asValue(INT).add(10))
                .executeInsert();
        db.deleteFrom(ITEM)
                .where(exists(
                        subSelectFrom(dear).where(dear.get(ITEM.id).eq(ITEM.id)).select(dear.row())))
                .executeDelete();
        assertThat(database.rows("select id, b from item order by id")).containsExactly("1 2", "2 1", "13 null");
    }

    @Test
    void mistakesAreRefused() {
        var titles = subSelectFrom(POST).select(POST.title);
        assertRefused(titles::executeSelectMany, "subSelectFrom", "db.selectFrom");
        assertRefused(() -> titles.asTable("t").get(POST.id), "post.id", "result");
        assertRefused(
                () -> subSelectFrom(POST).select(POST.title.map(String::trim)).asValue(), "one expression");
        var correlated = subSelectFrom(POST)
                .where(POST.userId.eq(USER.id))
                .select(POST.id)
                .asTable("t");
        assertRefused(
                OFFLINE.selectFrom(USER).innerJoin(correlated).on(USER.id.eq(1)).select(USER.id)::toSql,
                "user.id",
                "only its own tables");
        assertRefused(OFFLINE.selectFrom(titles.asTable("t")).select(correlated.get(POST.id))::toSql, "alias");
        record Sure(int id) {}
        assertRefused(
                OFFLINE.selectFrom(USER)
                        .select(row(subSelectFrom(POST).select(POST.id).asValue())
                                .to(Sure::new))::toSql,
                "primitive");

        Condition topPosts = USER.id.in(subSelectFrom(POST)
                .where(POST.userId.eq(USER.id))
                .select(POST.id)
                .limit(1));
        assertThatThrownBy(QueryConnection.offline(Dialect.MARIADB)
                        .selectFrom(USER)
                        .where(topPosts)
                        .select(USER.id)::toSql)
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContainingAll("MARIADB", "limit");
    }

    @OnEveryEngine
    void everyFormOfSubqueryFollowsItsValuesAndTheDataFromRunToRun(Database database) {
        QueryConnection db = prices(database);
        BiFunction<Select<Integer>, String, Select<Integer>> viaWith = (query, name) -> {
            Derived<Integer> table = query.forUseInQueryAs(name);
            return db.selectFrom(table).select(table.row());
        };
        BiFunction<Select<Integer>, String, Select<Integer>> viaTable = (query, name) -> {
            Derived<Integer> table = query.asTable(name);
            return db.selectFrom(table).select(table.row());
        };
        BiFunction<Select<Integer>, String, Select<Integer>> viaIn =
                (query, name) -> db.selectFrom(ITEM).where(ITEM.id.in(query)).select(ITEM.id);
        var forms = List.of(viaWith, viaTable, viaIn);
        for (var inner : forms) {
            for (var outer : forms) {
                Function<Condition, List<Integer>> run = condition -> outer.apply(
                                inner.apply(db.selectFrom(ITEM).where(condition).select(ITEM.id), "x"), "y")
                        .orderBy("result")
                        .executeSelectMany();
                assertThat(run.apply(ITEM.a.gt(10))).containsExactly(2, 3);
                assertThat(run.apply(ITEM.a.gt(20))).containsExactly(3);
                assertThat(run.apply(ITEM.b.isNull())).isEmpty();
                db.update(ITEM).setNull(ITEM.b).where(ITEM.id.eq(1)).executeUpdate();
                assertThat(run.apply(ITEM.b.isNull())).containsExactly(1);
                db.update(ITEM).set(ITEM.b, 0).allowingNoWhere().executeUpdate();
            }
        }
    }

    private static NumberExpr<Long> postsStartingWith(String start) {
        return subSelectFrom(
                        USER.posts().where(post -> post.title.startsWith(start)).table())
                .select(countAll())
                .asValue(BIGINT);
    }

    @OnEveryEngine
    void subqueriesThatDifferOnlyInARelationsConditionStayApart(QueryConnection db) {
        var counts = subSelectFrom(USER)
                .where(USER.id.eq(2))
                .select(fields().with("f", postsStartingWith("F")).with("s", postsStartingWith("S")))
                .asTable("counts");
        assertThat(db.selectFrom(counts)
                        .select(row(counts.get(postsStartingWith("F")), counts.get(postsStartingWith("S")))
                                .to(Pair<Long, Long>::new))
                        .executeSelectOne())
                .isEqualTo(new Pair<>(0L, 1L));
        Function<String, Select<Integer>> joinedTwice = second -> db.selectFrom(USER)
                .innerJoin(USER.profile())
                .on(postsStartingWith("S").gt(0L))
                .innerJoin(USER.profile())
                .on(postsStartingWith(second).gt(0L))
                .select(USER.id)
                .orderBy("result");
        assertThat(joinedTwice.apply("S").executeSelectMany()).containsExactly(1, 2);
        assertRefused(joinedTwice.apply("F")::toSql, "alias");
    }

    @OnEveryEngine
    void existsHonoursDistinctAndOffsetAndCanBeAFilteredField(QueryConnection db) {
        Select<Integer> authors = subSelectFrom(POST).select(POST.userId);
        var answers = fields().with("a", exists(authors.offset(3)))
                .with("b", exists(authors.offset(4)))
                .with("c", exists(authors.distinct().offset(1)))
                .with("d", exists(authors.distinct().offset(2)))
                .with("e", exists(authors.limit(0)));
        assertThat(db.selectFrom(USER)
                        .select(answers)
                        .limit(1)
                        .executeSelectOne()
                        .values())
                .containsExactly(true, false, true, false, false);

        Condition writes = exists(authors.where(POST.userId.eq(USER.id)));
        var flagged = subSelectFrom(USER)
                .select(fields().with("id", USER.id).with("true", writes))
                .asTable("flagged");
        assertThat(db.selectFrom(flagged)
                        .where(flagged.get(writes))
                        .select(flagged.get(USER.id))
                        .orderBy("result")
                        .executeSelectMany())
                .containsExactly(1, 2);
    }

    @OnEveryEngine
    void aMarkGivenToGetIsKept(QueryConnection db) {
        var firms = subSelectFrom(COMPANY)
                .where(COMPANY.id.eq(2))
                .select(COMPANY.allColumns())
                .asTable("firms");
        var place = row(
                        firms.get(COMPANY.ubicationLatitude),
                        firms.get(COMPANY.ubicationLongitude.asRequiredInOptionalObject()))
                .to(Place::new);
        assertThat(db.selectFrom(firms).select(place.toOptional()).executeSelectOne())
                .isEmpty();
    }

    @Test
    void whatWouldUseTheWrongRowsIsRefused() {
        From customers = subSelectFrom(COMPANY.customers().table());
        From companies = OFFLINE.selectFrom(COMPANY);
        assertRefused(
                companies.select(customers.select(sum(COMPANY.id)).asValue())::toSql, "aggregate", "query around it");
        assertRefused(
                companies.select(customers
                        .innerJoin(COMPANY)
                        .on(COMPANY.id.gt(0))
                        .select(countAll())
                        .asValue())::toSql,
                "hide the owner");
    }

    @OnEveryEngine
    void aWithQueryCanHaveTheNameOfATableThatTheStatementDoesNotUse(Database database) {
        QueryConnection db = Item.items(database, "1, 'a', 0, 0");
        database.table("namesake", "result integer", "99");
        Derived<Integer> namesake =
                subSelectFrom(Item.ITEM).select(Item.ITEM.id).forUseInQueryAs("namesake");
        assertThat(db.selectFrom(namesake).select(namesake.row()).executeSelectMany())
                .containsExactly(1);
    }
}
