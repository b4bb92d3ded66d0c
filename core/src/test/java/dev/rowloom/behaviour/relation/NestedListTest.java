package dev.rowloom.behaviour.relation;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowCountException;
import dev.rowloom.behaviour.type.TypeTest;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.Sql;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shown;
import dev.rowloom.tour.Tables;
import dev.rowloom.tour.Tables.Company;
import dev.rowloom.tour.Tables.Post;
import dev.rowloom.tour.Tables.User;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lists, and the other uses of a to-many relation. */
class NestedListTest {

    private static final Selectable<List<Integer>> POST_IDS = USER.posts().list(post -> post.id);

    private static Many<Item> itemsOf(User shop) {
        return Relations.hasMany(shop, "items", ITEM, item -> item.a.eq(shop.id));
    }

    private static <R> Select<R> users(QueryConnection db, Selectable<R> selected) {
        return db.selectFrom(USER).select(selected).orderBy(USER.id.asc());
    }

    @OnEveryEngine
    void noChildrenGiveAnEmptyListAndANullChildStaysOne(QueryConnection db) {
        assertRows(users(db, POST_IDS), "[1, 2, 3]", "[4]", "[]");
        assertRows(
                db.selectFrom(COMPANY)
                        .where(COMPANY.id.eq(24))
                        .select(COMPANY.customers().list(customer -> customer.birthday)),
                "[null, 2000-01-01]");
        assertThatThrownBy(() -> users(db, POST_IDS).executeSelectMany().get(0).clear())
                .isInstanceOf(UnsupportedOperationException.class);
    }

    @OnEveryEngine
    void aRequiredListDropsItsParentBeforeTheLimit(Database database) {
        QueryConnection db = items(database, "1, 'cheap', 1, 5", "2, 'dear', 2, 50");
        Many<Item> dear = itemsOf(USER).where(item -> item.b.gt(10));
        assertRows(
                users(db, two(USER.id, dear.required().list(item -> item.name))).limit(1), "(2, [dear])");
        assertRows(users(db, two(USER.id, dear.list(item -> item.name))).limit(2), "(1, [])", "(2, [dear])");
        assertRows(users(db, two(USER.id, dear.required().first(item -> item.name))), "(2, dear)");
        assertRows(users(db, USER.messages().offset(1).required().list(m -> m.id)), "[2, 3]");
        assertRows(
                users(
                        db,
                        USER.posts()
                                .offset(1)
                                .limit(1)
                                .list(post -> post.tags().required().list(tag -> tag.name))),
                "[[sql, java]]",
                "[]",
                "[]");
    }

    @OnEveryEngine
    void anOrInARelationsConditionStaysWithinItsParent(Database database) {
        QueryConnection db = items(database, "1, 'red', 1, null", "2, 'blue', 2, null");
        assertRows(
                users(
                        db,
                        itemsOf(USER)
                                .where(item -> item.name.eq("red").or(item.name.eq("blue")))
                                .list(item -> item.id)),
                "[1]",
                "[2]",
                "[]");
    }

    @OnEveryEngine
    void aLimitCountsParents(Database database) {
        QueryConnection db = items(
                database,
                IntStream.range(0, 9)
                        .mapToObj(id -> id + ", null, " + (id / 3 + 1) + ", null")
                        .toArray(String[]::new));
        Select<List<Integer>> shops = users(db, itemsOf(USER).list(item -> item.id));
        assertRows(shops.limit(2), "[0, 1, 2]", "[3, 4, 5]");
        assertRows(shops.offset(2), "[6, 7, 8]");
        assertThat(shops.where(USER.id.eq(2)).executeSelectOne()).containsExactly(3, 4, 5);
        assertThatThrownBy(shops::executeSelectNoneOrOne).isInstanceOf(RowCountException.class);
    }

    @OnEveryEngine
    void siblingListsAddUpInOneStatement(Database database) {
        List<Sql> sent = new ArrayList<>();
        QueryConnection db = database.builder()
                .listener(execution -> {
                    sent.add(execution.sql());
                    return outcome -> {};
                })
                .build();
        assertRows(
                users(db, three(POST_IDS, USER.messages().list(m -> m.id), POST_IDS)),
                "([1, 2, 3], [1, 2, 3], [1, 2, 3])",
                "([4], [4], [4])",
                "([], [], [])");
        assertThat(sent).hasSize(1);
        assertThat(database.rows(sent.get(0).text())).hasSize(9 + 3 + 3);
    }

    @OnEveryEngine
    void aListLivesAndDiesWithItsOptionalObject(QueryConnection db) {
        record Parent(int id, List<String> customers, long count) {}
        Function<Company, Projection<Parent>> view = company -> row(
                        company.id,
                        company.customers().list(customer -> customer.lastName),
                        company.customers().count())
                .to(Parent::new);
        Company joined = COMPANY.as("joined");
        From companies = db.selectFrom(COMPANY).leftJoin(joined).on(joined.id.eq(COMPANY.parentId));
        for (Company parent : List.of(COMPANY.parent(), joined)) {
            assertRows(
                    companies.select(two(COMPANY.id, view.apply(parent))).orderBy("a"),
                    "(1, null)",
                    "(2, (1, [Smith, Smithers, Poe], 3))",
                    "(3, (2, [Lee], 1))",
                    "(24, (3, [], 0))");
        }
    }

    @OnEveryEngine
    void parentsNeedNoKey(QueryConnection db) {
        var customers = CUSTOMER.company().customers().list(customer -> customer.id);
        assertRows(
                db.selectFrom(CUSTOMER)
                        .groupBy(CUSTOMER.companyId)
                        .select(two(countAll(), customers))
                        .orderBy(countAll().desc())
                        .limit(2),
                "(3, [10, 11, 15])",
                "(2, [13, 14])");
        From multiplied = db.selectFrom(USER).innerJoin(USER.messages().table());
        assertRows(multiplied.select(POST_IDS).orderBy(USER.id.desc()), "[4]", "[1, 2, 3]", "[1, 2, 3]", "[1, 2, 3]");
        assertRows(
                multiplied.select(two(USER.id, POST_IDS)).distinct().orderBy(USER.id.desc()),
                "(2, [4])",
                "(1, [1, 2, 3])");
        assertRefused(multiplied.select(two(USER.name, POST_IDS)).distinct()::toSql, "distinct", "user.id");
    }

    @OnEveryEngine
    void aRandomOrderNeverSplitsAParent(Database database) {
        var random = fragmentWithType(DOUBLE)
                .on(Dialect.POSTGRESQL, "random()")
                .on(Dialect.SQLITE, "random()")
                .sql("rand()");
        var posts = USER.posts()
                .orderBy(post -> random.asc())
                .list(post -> post.tags().list(tag -> tag.id));
        for (int run = 0; run < 10; run++) {
            List<List<List<Integer>>> users = database.db()
                    .selectFrom(USER)
                    .select(posts)
                    .orderBy(random.asc())
                    .executeSelectMany();
            assertThat(users.stream().map(Set::copyOf))
                    .containsExactlyInAnyOrder(
                            Set.of(List.of(1), List.of(), List.of(1, 2)), Set.of(List.of(2)), Set.of());
        }
    }

    @OnEveryEngine
    void aListPassesThroughADerivedTable(QueryConnection db) {
        var authors = subSelectFrom(USER)
                .select(two(USER.name, POST_IDS))
                .orderBy(USER.id.desc())
                .limit(2)
                .forUseInQueryAs("authors");
        assertRows(db.selectFrom(authors).select(authors.row()).orderBy("a"), "(Bob, [4])", "(Cy, [])");
        assertRows(
                db.selectFrom(USER)
                        .leftJoin(authors)
                        .on(authors.get(USER.name).eq(USER.name))
                        .select(two(USER.id, authors.row()))
                        .orderBy("a"),
                "(1, null)",
                "(2, (Bob, [4]))",
                "(3, (Cy, []))");
    }

    @OnEveryEngine
    void anElementCanUseItsSiblingsAndItsParentsPaths(QueryConnection db) {
        record Age(int age) {}
        var threads = USER.messages().list(m -> {
            Many<Tables.Message> earlier = USER.messages().where(other -> other.id.lt(m.id));
            return three(
                    earlier.count(),
                    earlier.orderBy(other -> other.id.desc()).first(other -> other.text),
                    USER.profile().into(Age.class));
        });
        assertRows(
                users(db, threads),
                "[(0, null, (30)), (1, Hi there, (30)), (2, Bye, (30))]",
                "[(0, null, (18))]",
                "[]");
        assertRows(
                db.selectFrom(COMPANY)
                        .where(COMPANY.id.eq(1))
                        .select(COMPANY.customers()
                                .limit(1)
                                .list(customer ->
                                        two(customer.id, COMPANY.parent().allColumns()))),
                "[(10, null)]");
    }

    @OnEveryEngine
    void countsAndAggregatesFilterAndSort(QueryConnection db) {
        NumberExpr<Long> total = USER.messages().aggregate(m -> sum(m.id));
        assertRows(
                db.selectFrom(USER)
                        .select(three(USER.posts().count(), total, POST_IDS))
                        .orderBy(total.asc().nullsFirst()),
                "(0, null, [])",
                "(1, 4, [4])",
                "(3, 6, [1, 2, 3])");
        assertRows(
                users(db, USER.name)
                        .where(USER.messages().aggregate(m -> max(m.text)).startsWith("Hi")),
                "Ann");
        assertRows(
                users(db, USER.messages().orderBy(m -> m.id.desc()).limit(2).aggregate(m -> sum(m.id))),
                "5",
                "4",
                "null");
        assertRows(
                db.selectFrom(USER)
                        .select(fields().with(
                                        "last",
                                        USER.messages()
                                                .orderBy(m -> m.id.desc())
                                                .first(m -> fields().with("id", m.id))))
                        .orderBy("last.id")
                        .where(USER.messages().exists()),
                "{last={id=3}}",
                "{last={id=4}}");
    }

    @OnEveryEngine
    void aCountRunsOnceForEachParentAndNotForEachChild(Database database) {
        QueryConnection db = items(
                database,
                IntStream.rangeClosed(1, 40)
                        .mapToObj(id -> id + ", null, " + (id <= 2 ? 1 : 99) + ", " + (id % 2 + 1))
                        .toArray(String[]::new));
        Function<Item, Many<Item>> parts = item -> Relations.hasMany(item, "parts", ITEM, part -> part.b.eq(item.id));
        var nested = itemsOf(USER)
                .list(item -> two(
                        parts.apply(item).count(),
                        parts.apply(item).list(part -> part.id).map(List::size)));
        Select<?> query = users(db, two(itemsOf(USER).count(), nested));
        assertRows(query, "(2, [(20, 20), (20, 20)])", "(0, [])", "(0, [])");
        if (database.dialect() == Dialect.POSTGRESQL) {
            assertThat(database.rows("explain analyze " + query.toSql().text()))
                    .filteredOn(line -> line.contains("Aggregate"))
                    .map(line -> line.replaceAll(".*loops=(\\d+).*", "$1"))
                    .containsExactlyInAnyOrder("3", "2");
        }
    }

    @OnEveryEngine
    void quantifiersTreatNullAsNotPassingAndVanishWithTheirCondition(QueryConnection db) {
        Function<Tables.Customer, Condition> young = customer -> customer.birthday.gt(LocalDate.of(1980, 1, 1));
        Many<Tables.Customer> customers = COMPANY.customers();
        assertRows(
                db.selectFrom(COMPANY)
                        .select(three(customers.some(young), customers.every(young), customers.none(young)))
                        .orderBy(COMPANY.id.asc()),
                "(true, false, false)",
                "(true, true, false)",
                "(false, true, true)",
                "(true, false, false)");
        Function<Tables.Customer, Condition> skipped = customer -> customer.lastName.eqIfValue("");
        for (Condition vanishing :
                List.of(customers.some(skipped), customers.every(skipped), customers.none(skipped))) {
            assertRows(
                    db.selectFrom(COMPANY).where(vanishing.or(COMPANY.id.eq(3))).select(COMPANY.id), "3");
            assertRows(db.selectFrom(COMPANY).where(vanishing).select(countAll()), "4");
        }
    }

    @OnEveryEngine
    void aChainGivesEachTargetOnceInTheOrderOfItsSteps(QueryConnection db) {
        Many<Post> newest = USER.posts().orderBy(post -> post.id.desc());
        assertRows(
                users(
                        db,
                        two(
                                USER.posts().chain(Post::tags).list(tag -> tag.name),
                                USER.posts().chain(Post::tags).count())),
                "([sql, java], 2)",
                "([java], 1)",
                "([], 0)");
        assertRows(
                users(
                        db,
                        newest.chain(post -> post.tags().orderBy(tag -> tag.name.asc()))
                                .list(tag -> tag.name)),
                "[java, sql]",
                "[java]",
                "[]");
        assertRows(users(db, newest.offset(1).chain(Post::tags).list(tag -> tag.name)), "[sql]", "[]", "[]");
        assertRows(
                users(
                        db,
                        newest.chain(post -> post.tags()
                                        .orderBy(tag -> tag.name.desc())
                                        .limit(1))
                                .list(tag -> tag.name)),
                "[sql]",
                "[java]",
                "[]");
        assertRows(
                db.selectFrom(COMPANY)
                        .select(COMPANY.customers()
                                .chainToOne(customer -> customer.company().parent())
                                .list(parent -> parent.name))
                        .orderBy(COMPANY.id.asc()),
                "[]",
                "[ACME]",
                "[]",
                "[Bolt]");
    }

    @OnEveryEngine
    void relationsCanBeDeclaredOutsideTheirTable(QueryConnection db) {
        Function<Post, User> author =
                post -> Relations.belongsTo(post, "author", USER, user -> user.id.eq(post.userId));
        Supplier<Post> solo = () -> Relations.hasOne(
                USER,
                "solo",
                POST,
                post -> post.userId.eq(USER.id).and(post.tags().count().eq(1L)));
        Many<Tables.Tag> labels = Relations.hasManyThrough(POST, "labels", POST.postTags(), Tables.PostTag::tag);
        assertRows(
                db.selectFrom(POST)
                        .where(POST.id.gt(2))
                        .select(two(author.apply(POST).name, labels.list(tag -> tag.id)))
                        .orderBy("a"),
                "(Ann, [1, 2])",
                "(Bob, [2])");
        assertRows(users(db, two(solo.get().id, solo.get().title)), "(1, First)", "(4, Solo)", "(null, null)");
    }

    @OnEveryEngine
    void relationsFilterWrites(Database database) {
        QueryConnection db =
                items(database, "1, 'a', null, null", "2, 'b', 1, null", "3, 'c', 1, null", "4, 'd', 2, null");
        Many<Item> parts = Relations.hasMany(ITEM, "parts", ITEM, part -> part.a.eq(ITEM.id));
        NumberExpr<Integer> last =
                parts.orderBy(part -> part.id.desc()).limit(1).aggregate(part -> max(part.id));
        assertThat(db.update(ITEM).set(ITEM.b, last).where(parts.exists()).executeUpdate())
                .isEqualTo(2);
        assertThat(db.deleteFrom(ITEM).where(parts.exists().negate()).executeDelete())
                .isEqualTo(2);
        assertThat(database.rows("select id, b from item order by id")).containsExactly("1 3", "2 4");
    }

    @OnEveryEngine
    void oneShapeServesOtherValuesAndFunctions(QueryConnection db) {
        for (int limit = 0; limit < 4; limit++) {
            int step = limit;
            assertThat(users(db, USER.messages().limit(limit).list(m -> m.id.map(id -> id * step)))
                            .executeSelectMany()
                            .get(0))
                    .isEqualTo(IntStream.rangeClosed(1, limit)
                            .mapToObj(id -> id * step)
                            .toList());
        }
        assertRows(users(db, USER.messages().offset(1).limit(Long.MAX_VALUE).list(m -> m.id)), "[2, 3]", "[]", "[]");
    }

    @OnEveryEngine
    @Tag("slow")
    void aHundredThousandChildrenComeWholeAndInOrder(Database database) {
        QueryConnection db = items(database);
        database.table("digit", "d integer", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9");
        database.execute(
                "insert into item select a.d + 10 * b.d + 100 * c.d + 1000 * e.d + 10000 * f.d, 'a name that is long enough to pass a megabyte', 2, 0 from digit a, digit b, digit c, digit e, digit f");
        var read = users(db, itemsOf(USER).orderBy(item -> item.id.desc()).list(item -> two(item.id, item.name)))
                .executeSelectMany();
        assertThat(read).map(List::size).containsExactly(0, 100_000, 0);
        assertThat(read.get(1).stream().map(Shown.Two::a).toList())
                .isEqualTo(IntStream.range(0, 100_000).mapToObj(i -> 99_999 - i).toList());
    }

    @OnEveryEngine
    void largeJsonIsSortedAndSentOnceForEachParent(Database database) {
        database.table("cell", "id integer primary key, v $json");
        var cell = new TypeTest.Cell<>(JSON);
        String large = "\"" + "x".repeat(500_000) + "\"";
        List.of(1, 2)
                .forEach(id -> database.db()
                        .insertInto(cell)
                        .set(cell.id, id)
                        .set(cell.value, large)
                        .executeInsert());
        assertThat(database.db()
                        .selectFrom(cell)
                        .select(cell.value.map(large::equals))
                        .orderBy(cell.id.negate().asc())
                        .executeSelectAfter(null, 5)
                        .items())
                .containsExactly(true, true);
        var all = Relations.hasMany(cell, "all", cell, other -> other.id.le(cell.id))
                .orderBy(other -> other.id.desc());
        assertRows(
                database.db()
                        .selectFrom(cell)
                        .select(two(cell.value.map(large::equals), all.list(other -> other.value.map(large::equals)))),
                "(true, [true])",
                "(true, [true, true])");
    }

    @OnEveryEngine
    void aFirstRowIsNotCapturedByASubqueryOnItsOwnersTable(QueryConnection db) {
        assertRows(
                users(
                        db,
                        USER.messages()
                                .first(m -> subSelectFrom(USER)
                                        .where(USER.id.eq(m.id))
                                        .select(USER.name)
                                        .asValue())),
                "Ann",
                "null",
                "null");
        var later = subSelectFrom(POST)
                .where(POST.id.eq(2))
                .select(USER.messages().where(m -> m.id.gt(POST.id)).first(m -> m.id))
                .asTable("later");
        assertRows(db.selectFrom(USER).joinLateral(later).select(later.row()).orderBy(USER.id.asc()), "3", "4", "null");
    }

    @OnEveryEngine
    void aRequiredListInsideAFirstRowChoosesThatRowAndKeepsItsParent(QueryConnection db) {
        var aboutJava = USER.posts()
                .first(post -> two(
                        post.id,
                        post.tags().where(tag -> tag.id.eq(2)).required().list(tag -> tag.name)));
        assertRows(users(db, aboutJava), "(3, [java])", "(4, [java])", "null");
    }

    @OnEveryEngine
    void aRandomFirstRowIsExactlyOne(QueryConnection db) {
        var random = fragmentWithType(DOUBLE)
                .on(Dialect.POSTGRESQL, "random()")
                .on(Dialect.SQLITE, "random()")
                .sql("rand()");
        Many<Tables.Message> shuffled = USER.messages().orderBy(m -> random.asc());
        for (int run = 0; run < 20; run++) {
            assertRows(users(db, shuffled.first(m -> m.userId)), "1", "2", "null");
        }
        if (db.dialect() == Dialect.H2 || db.dialect() == Dialect.MARIADB) {
            assertRefused(users(db, shuffled.limit(2).count())::toSql, "random", "list");
        } else {
            assertRows(users(db, shuffled.limit(2).count()), "2", "1", "0");
        }
    }

    @OnEveryEngine
    void anOffsetKeepsAColumnsOwnType(Database database) {
        database.table(
                "item", "id integer primary key, name char(4), a integer, b integer", "1, 'a', 1, 0", "2, 'b', 1, 0");
        String flat = database.db()
                .selectFrom(ITEM)
                .where(ITEM.id.eq(2))
                .select(ITEM.name)
                .executeSelectOne();
        assertRows(users(database.db(), itemsOf(USER).offset(1).list(item -> item.name)), "[" + flat + "]", "[]", "[]");
    }

    @OnEveryEngine
    void aDozenLimitedListsArePlannedAndRun(QueryConnection db) {
        Fields lists = fields();
        for (int i = 0; i < 12; i++) {
            lists = lists.with("list" + i, USER.messages().offset(1).limit(1).list(m -> m.id));
        }
        assertRows(users(db, lists.map(all -> Set.copyOf(all.values()))), "[[2]]", "[[]]", "[[]]");
    }

    @Test
    void mistakesAreRefused() {
        assertRefused(() -> USER.posts().first(post -> max(post.id)), "first(..)", "aggregate(..)");
        record Tags(List<Integer> ids) {}
        assertRefused(users(OFFLINE, fields().with("posts", POST_IDS)).orderBy("posts")::toSql, "list", "count()");
        assertRefused(users(OFFLINE, POST_IDS)::asValue, "one expression", "list");
        assertRefused(() -> USER.posts().required().count(), "required()", "exists()");
        assertRefused(() -> USER.posts().aggregate(post -> post.id), "needs an aggregate", "first(..)");
        assertRefused(() -> USER.posts().limit(-1), "limit", "0 or more");
        assertRefused(() -> USER.posts().chain(post -> USER.messages()), "chain(..)", "its argument");
        assertRefused(users(OFFLINE, POST.tags().list(tag -> tag.id))::toSql, "post.id", "not in scope");
        assertRefused(
                users(
                        OFFLINE,
                        USER.posts().list(post -> fragmentWithType(BIGINT).sql("row_number() over ()")))::toSql,
                "window function");
        assertRefused(
                users(OFFLINE, USER.into(Tags.class).with("ids", USER.posts().list(post -> post.title)))::toSql,
                "List<Integer>",
                "List<String>");
        assertRefused(
                users(OFFLINE, POST_IDS).customizeQuery(query -> query.afterOrderByItems(rawFragment("1")))::toSql,
                "Raw order items",
                "typed fragment");
    }
}
