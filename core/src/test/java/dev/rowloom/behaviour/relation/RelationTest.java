package dev.rowloom.behaviour.relation;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static dev.rowloom.tour.Tables.MESSAGE;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.From;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.tour.Tables;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RelationTest {

    record Pair<A, B>(A left, B right) {}

    record Ref(int id, String name) {}

    record Bio(String bio) {}

    @OnEveryEngine
    void aPathJoinsItselfOnceAndKeepsEveryRow(QueryConnection db) {
        var query = db.selectFrom(CUSTOMER)
                .where(CUSTOMER.company().name.ne("Zenith"))
                .select(row(CUSTOMER.company().name, CUSTOMER.company().parent().name)
                        .to(Pair<String, String>::new))
                .orderBy(CUSTOMER.id.asc());
        assertThat(query.executeSelectMany())
                .containsExactly(
                        new Pair<>("ACME", null),
                        new Pair<>("ACME", null),
                        new Pair<>("Acorn", "ACME"),
                        new Pair<>("ACME", null));
        assertThat(query.toSql().text().split("left join", -1)).hasSize(3);
    }

    @OnEveryEngine
    void anObjectFromOneRelationExistsWhenItsRowDoes(QueryConnection db) {
        assertThat(db.selectFrom(USER)
                        .select(row(USER.id, row(USER.profile().bio).to(Bio::new))
                                .to(Pair<Integer, Bio>::new))
                        .orderBy("left")
                        .executeSelectMany())
                .containsExactly(new Pair<>(1, new Bio(null)), new Pair<>(2, new Bio("hello")), new Pair<>(3, null));
    }

    @OnEveryEngine
    void aRequiredForeignKeyGivesRequiredValuesOnlyWhileItsOwnerIsThere(QueryConnection db) {
        assertThat(db.selectFrom(CUSTOMER)
                        .where(CUSTOMER.id.eq(12))
                        .select(CUSTOMER.company().into(Ref.class))
                        .executeSelectOne())
                .isEqualTo(new Ref(2, "Acorn"));
        var customers = COMPANY.customers().table();
        From optionalOwner = db.selectFrom(COMPANY).leftJoin(customers).where(COMPANY.id.in(List.of(2, 3)));
        assertRefused(optionalOwner.select(customers.company().into(Ref.class))::toSql, "\"id\"", "primitive");
        record Client(int id, int companyId) {}
        assertThat(optionalOwner
                        .select(customers
                                .into(Client.class)
                                .with("companyId", customers.company().id)
                                .toOptional())
                        .orderBy(COMPANY.id.asc())
                        .executeSelectMany())
                .containsExactly(Optional.of(new Client(12, 2)), Optional.empty());
    }

    static final class Link extends Table<Link> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> postId = column("post_id", INT);

        Link() {
            super("link", Link::new);
        }

        Tables.Post post() {
            return belongsTo("post", () -> POST.as("post"), post -> post.id.eq(postId));
        }

        Label label(String language) {
            return belongsTo("label", Label::new, label -> label.id.eq(postId).and(label.language.eq(language)));
        }

        Label anyLabel() {
            return belongsTo("anyLabel", Label::new, label -> label.id.eq(postId));
        }
    }

    static final class Label extends Table<Label> {
        static final Label CONSTANT_MADE_ON_FIRST_USE = new Label();

        final NumberExpr<Integer> id = column("id", INT);
        final TextExpr language = column("lang", STRING);
        final TextExpr name = column("name", STRING.optional());

        Label() {
            super("label", Label::new);
        }
    }

    private static final Link LINK = new Link();

    private static QueryConnection labels(Database database) {
        database.table("link", "id integer primary key, post_id integer", "1, 1", "2, 99");
        database.table("label", "id integer, lang varchar(2), name varchar(9)", "1, 'en', 'Cup'", "1, 'fr', 'Tasse'");
        return database.db();
    }

    @OnEveryEngine
    void aRelationsConditionCanHoldValues(Database database) {
        QueryConnection db = labels(database);
        for (var expected : List.of(new Pair<>("en", "Cup"), new Pair<>("fr", "Tasse"))) {
            var both = row(LINK.label(expected.left()).language, LINK.label(expected.left()).name)
                    .to(Pair<String, String>::new);
            assertThat(db.selectFrom(LINK).select(both).orderBy(LINK.id.asc()).executeSelectMany())
                    .containsExactly(expected, new Pair<>(null, null));
        }
        assertRefused(
                db.selectFrom(LINK)
                        .select(row(LINK.label("en").language, LINK.label("fr").name)
                                .to(Pair<String, String>::new))::toSql,
                "link.label",
                "alias");
        var aliased = row(LINK.label("en").name, LINK.label("fr").as("fr").name).to(Pair<String, String>::new);
        assertThat(db.selectFrom(LINK).where(LINK.id.eq(1)).select(aliased).executeSelectOne())
                .isEqualTo(new Pair<>("Cup", "Tasse"));
        assertRefused(
                db.selectFrom(LINK)
                        .select(row(LINK.label("en").id, LINK.label("en").name).to(Ref::new))::toSql,
                "primitive");
        assertThat(db.selectFrom(Label.CONSTANT_MADE_ON_FIRST_USE)
                        .select(countAll())
                        .executeSelectOne())
                .isEqualTo(2);
    }

    @OnEveryEngine
    void aForeignKeyThatPointsNowhereIsAnErrorAndNoObjectOfNulls(Database database) {
        var query = labels(database)
                .selectFrom(LINK)
                .where(LINK.id.eq(2))
                .select(fields().with("label", row(LINK.anyLabel().name).to(Bio::new)));
        assertThatThrownBy(query::executeSelectMany)
                .isInstanceOf(RowMappingException.class)
                .hasMessageContainingAll("\"label\"", "no row");
    }

    @OnEveryEngine
    void anInnerJoinOfARelationFiltersAndMakesItRequired(QueryConnection db) {
        record Profile(int userId, int age) {}
        assertThat(db.selectFrom(USER)
                        .innerJoin(USER.profile())
                        .on(USER.profile().age.gt(20))
                        .select(USER.profile().into(Profile.class))
                        .executeSelectMany())
                .containsExactly(new Profile(1, 30));
    }

    @OnEveryEngine
    void aToManyRelationIsJoinedOnRequestAndARepeatIsDropped(QueryConnection db) {
        var greetings =
                USER.messages().where(message -> message.text.startsWith("Hi").or(message.id.eq(4)));
        assertThat(db.selectFrom(USER)
                        .innerJoin(greetings.table())
                        .innerJoin(greetings.table())
                        .select(row(USER.name, greetings.table().id).to(Pair<String, Integer>::new))
                        .orderBy("right")
                        .executeSelectMany())
                .containsExactly(new Pair<>("Ann", 1), new Pair<>("Ann", 3), new Pair<>("Bob", 4));
    }

    @OnEveryEngine
    void aRelationThroughALinkTableGivesEachTarget(QueryConnection db) {
        var tags = POST.tags().as("t");
        assertThat(db.selectFrom(POST)
                        .leftJoin(tags)
                        .select(POST.title.concat(tags.name.valueWhenNull("-")))
                        .orderBy(POST.id.asc(), tags.name.asc())
                        .executeSelectMany())
                .containsExactly("Firstsql", "Second-", "Thirdjava", "Thirdsql", "Solojava");
    }

    @OnEveryEngine
    void aPathWorksInAJoinsConditionFromEitherSide(QueryConnection db) {
        var other = COMPANY.as("other");
        assertThat(db.selectFrom(CUSTOMER)
                        .innerJoin(other)
                        .on(other.id.eq(CUSTOMER.company().parentId))
                        .where(CUSTOMER.id.eq(12))
                        .select(other.name)
                        .executeSelectMany())
                .containsExactly("ACME");
        assertThat(db.selectFrom(COMPANY)
                        .leftJoin(CUSTOMER)
                        .on(CUSTOMER.company().parent().name.eq(COMPANY.name))
                        .select(CUSTOMER.id)
                        .orderBy(COMPANY.id.asc(), CUSTOMER.id.asc())
                        .executeSelectMany())
                .containsExactly(12, null, 13, 14, null);
    }

    @OnEveryEngine
    void aPathsGeneratedNameNeverCapturesAnotherTable(QueryConnection db) {
        var clash = MESSAGE.as("user_profile");
        assertThat(db.selectFrom(USER)
                        .innerJoin(clash)
                        .on(clash.id.eq(4))
                        .select(row(USER.profile().userId, clash.userId).to(Pair<Integer, Integer>::new))
                        .orderBy(USER.id.asc())
                        .executeSelectMany())
                .containsExactly(new Pair<>(1, 2), new Pair<>(2, 2), new Pair<>(null, 2));
    }

    @Test
    void scopeMistakesAreRefused() {
        From users = OFFLINE.selectFrom(USER);
        assertRefused(users.select(POST.title)::toSql, "post.title", "not in scope", "[user]");
        assertRefused(users.select(CUSTOMER.company().name)::toSql, "starts at customer");
        assertRefused(users.select(USER.posts().table().title)::toSql, "user.posts", "to-many");
        assertRefused(users.select(USER.as("u").name)::toSql, "u.name", "not in scope");
        assertRefused(users.innerJoin(POST).select(POST.title)::toSql, "post", "on(..)");
        assertRefused(users.innerJoin(POST).on(POST.title.eqIfValue("")).select(POST.title)::toSql, "skipped");
        assertRefused(
                users.innerJoin(POST)
                        .on(POST.id.eq(MESSAGE.id))
                        .innerJoin(MESSAGE)
                        .on(MESSAGE.id.eq(1))
                        .select(POST.title)::toSql,
                "message.id",
                "not in scope");
        assertRefused(
                users.innerJoin(POST)
                        .on(POST.id.eq(1))
                        .innerJoin(POST)
                        .on(POST.id.eq(2))
                        .select(POST.title)::toSql,
                "post",
                "alias");
        assertRefused(users.innerJoin(POST.as("User")).on(USER.id.eq(1)).select(USER.id)::toSql, "alias");
        assertRefused(OFFLINE.selectFrom(USER.profile()).select(USER.profile().age)::toSql, "user.id", "not in scope");
        assertRefused(
                OFFLINE.selectFrom(CUSTOMER)
                        .leftJoin(CUSTOMER.company().parent())
                        .innerJoin(CUSTOMER.company())
                        .select(CUSTOMER.id)::toSql,
                "Move the join of customer.company up");
        assertRefused(LINK::post, "factory", "new table");
    }

    static final class Article extends Table<Article> {
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Article() {
            super("post", Article::new);
        }

        Many<Tables.Tag> tags(int least, Function<Tables.PostTag, Tables.Tag> target) {
            Many<Tables.PostTag> links = hasMany(
                    "links", Tables.PostTag::new, link -> link.postId.eq(id).and(link.tagId.ge(least)));
            return hasManyThrough("tags", links, target);
        }
    }

    @OnEveryEngine
    void aRelationThroughALinkKeepsTheLinksConditionAndTheTargetsCustomization(QueryConnection db) {
        Article article = new Article();
        From third = db.selectFrom(article).where(article.id.eq(3));
        var sql = article.tags(
                        1,
                        link -> link.tag()
                                .customize((table, alias) ->
                                        rawFragment("(select * from {0} where id = 1) {1}", table, alias)))
                .table();
        assertThat(third.innerJoin(sql).select(sql.name).executeSelectMany()).containsExactly("sql");
        var java = article.tags(2, Tables.PostTag::tag).table();
        assertThat(third.innerJoin(java).select(java.name).executeSelectMany()).containsExactly("java");
        assertRefused(
                third.innerJoin(article.tags(1, Tables.PostTag::tag).table())
                        .innerJoin(java)
                        .select(java.name)::toSql,
                "alias");
    }
}
