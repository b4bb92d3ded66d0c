package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.currentInstant;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Links;
import dev.rowloom.statement.OffsetPage;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shown;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The data layer of a blog, as a user would write it, with no SQL string. */
class BlogTest {

    static final class User extends Table<User> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final TextExpr name = column("name", STRING);
        final TextExpr bio = column("bio", STRING.optional());

        User() {
            super("blog_user", User::new);
        }

        Many<Follow> followers() {
            return hasMany("followers", Follow::new, follow -> follow.authorId.eq(id));
        }
    }

    static final class Follow extends Table<Follow> {
        final NumberExpr<Integer> followerId = primaryKey("follower_id", INT);
        final NumberExpr<Integer> authorId = primaryKey("author_id", INT);

        Follow() {
            super("blog_follow", Follow::new);
        }
    }

    static final class Article extends Table<Article> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final NumberExpr<Integer> authorId = column("author_id", INT);
        final TextExpr slug = column("slug", STRING);
        final TextExpr title = column("title", STRING);
        final TimeExpr<Instant> published = column("published", INSTANT);

        Article() {
            super("blog_article", Article::new);
        }

        User author() {
            return belongsTo("author", User::new, user -> user.id.eq(authorId));
        }

        Many<Tag> tags() {
            return hasManyThrough(
                    "tags", hasMany("taggings", Tagging::new, tagging -> tagging.articleId.eq(id)), Tagging::tag);
        }

        Many<User> fans() {
            return hasManyThrough(
                    "fans",
                    hasMany("favourites", Favourite::new, favourite -> favourite.articleId.eq(id)),
                    Favourite::user);
        }
    }

    static final class Tag extends Table<Tag> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final TextExpr name = column("name", STRING);

        Tag() {
            super("blog_tag", Tag::new);
        }
    }

    static final class Tagging extends Table<Tagging> {
        final NumberExpr<Integer> articleId = primaryKey("article_id", INT);
        final NumberExpr<Integer> tagId = primaryKey("tag_id", INT);

        Tagging() {
            super("blog_tagging", Tagging::new);
        }

        Tag tag() {
            return belongsTo("tag", Tag::new, tag -> tag.id.eq(tagId));
        }
    }

    static final class Favourite extends Table<Favourite> {
        final NumberExpr<Integer> articleId = primaryKey("article_id", INT);
        final NumberExpr<Integer> userId = primaryKey("user_id", INT);

        Favourite() {
            super("blog_favourite", Favourite::new);
        }

        User user() {
            return belongsTo("user", User::new, user -> user.id.eq(userId));
        }
    }

    record Profile(String name, String bio, boolean following) {}

    record ArticleView(String slug, String title, Profile author, List<String> tags, long favourites) {}

    record Filter(String tag, String author, String favouritedBy, boolean onlyFollowed) {}

    record Settings(String name, String bio) {}

    /** All that the application needs of the database. */
    static final class Blog {
        private static final User USER = new User();
        private static final Follow FOLLOW = new Follow();
        private static final Article ARTICLE = new Article();
        private static final Variable<Integer, NumberExpr<Integer>> VIEWER = variable("viewer", INT.optional());
        private static final Links<String> TAGS =
                ARTICLE.tags().linksBy(tag -> tag.name).creatingMissing();

        private static final Projection<ArticleView> ARTICLE_VIEW = row(
                        ARTICLE.slug,
                        ARTICLE.title,
                        profile(ARTICLE.author()),
                        ARTICLE.tags().orderBy(tag -> tag.name.asc()).list(tag -> tag.name),
                        ARTICLE.fans().count())
                .to(ArticleView::new);

        private final QueryConnection db;

        Blog(QueryConnection db) {
            this.db = db;
        }

        private static Condition isFollowed(User user) {
            return user.followers().some(follow -> follow.followerId.eq(VIEWER.value()));
        }

        private static Projection<Profile> profile(User user) {
            return row(user.name, user.bio, isFollowed(user)).to(Profile::new);
        }

        OffsetPage<ArticleView> feed(Integer viewer, Filter filter, long offset, int size) {
            return db.selectFrom(ARTICLE)
                    .where(ARTICLE.tags().some(tag -> tag.name.eqIfValue(filter.tag())))
                    .where(ARTICLE.author().name.eqIfValue(filter.author()))
                    .where(ARTICLE.fans().some(fan -> fan.name.eqIfValue(filter.favouritedBy())))
                    .where(isFollowed(ARTICLE.author()).onlyWhen(filter.onlyFollowed()))
                    .select(ARTICLE_VIEW)
                    .orderBy(ARTICLE.published.desc())
                    .bind(VIEWER, viewer)
                    .executeSelectPage(offset, size);
        }

        ArticleView publish(int author, String slug, String title, List<String> tags) {
            return db.insertInto(ARTICLE)
                    .set(ARTICLE.authorId, author)
                    .set(ARTICLE.slug, slug)
                    .set(ARTICLE.title, title)
                    .set(ARTICLE.published, currentInstant())
                    .with(TAGS.add(tags))
                    .bind(VIEWER, author)
                    .returning(ARTICLE_VIEW)
                    .executeOne();
        }

        Optional<ArticleView> edit(int author, String slug, String title, List<String> tags) {
            return db.update(ARTICLE)
                    .setIfNotNull(ARTICLE.title, title)
                    .with(TAGS.replaceIfNotNull(tags))
                    .where(ARTICLE.slug.eq(slug).and(ARTICLE.authorId.eq(author)))
                    .bind(VIEWER, author)
                    .returning(ARTICLE_VIEW)
                    .executeNoneOrOne();
        }

        void favourite(int viewer, String slug) {
            db.update(ARTICLE)
                    .where(ARTICLE.slug.eq(slug))
                    .with(ARTICLE.fans().linksBy(fan -> fan.id).add(List.of(viewer)))
                    .expectingRows(1)
                    .executeUpdate();
        }

        boolean follow(int viewer, int author) {
            Insert follow = db.insertInto(FOLLOW).set(FOLLOW.followerId, viewer).set(FOLLOW.authorId, author);
            return follow.onConflict(FOLLOW.followerId, FOLLOW.authorId)
                            .doNothing()
                            .executeInsert()
                    == 1;
        }

        int register(Settings settings) {
            return db.insertInto(USER).set(settings).executeInsertReturningKey(USER.id);
        }

        Settings change(int viewer, Settings changes) {
            return db.update(USER)
                    .setIfNotNull(changes)
                    .where(USER.id.eq(viewer))
                    .returning(USER.into(Settings.class))
                    .executeOne();
        }
    }

    private static final Filter ALL = new Filter(null, null, null, false);

    private static Blog blog(Database database) {
        database.table("blog_user", "id $serial primary key, name varchar(20) not null unique, bio varchar(80)");
        database.table("blog_follow", "follower_id integer, author_id integer, primary key (follower_id, author_id)");
        database.table(
                "blog_article",
                "id $serial primary key, author_id integer not null, slug varchar(20) not null unique, title varchar(80) not null, published $instant not null");
        database.table("blog_tag", "id $serial primary key, name varchar(20) not null unique");
        database.table("blog_tagging", "article_id integer, tag_id integer, primary key (article_id, tag_id)");
        database.table("blog_favourite", "article_id integer, user_id integer, primary key (article_id, user_id)");
        Blog blog = new Blog(database.db());
        blog.register(new Settings("ann", "Writes on joins"));
        blog.register(new Settings("bob", null));
        blog.publish(1, "joins", "On joins", List.of("sql", "java"));
        blog.publish(2, "nulls", "On nulls", List.of("sql"));
        blog.publish(1, "hello", "Hello", List.of());
        return blog;
    }

    private static String slugs(OffsetPage<ArticleView> page) {
        return page.items().stream().map(ArticleView::slug).toList() + " of " + page.count();
    }

    @OnEveryEngine
    void theFeed(Database database) {
        Blog blog = blog(database);
        assertThat(List.of(blog.follow(2, 1), blog.follow(2, 1))).containsExactly(true, false);
        Stream.of(1, 2, 2).forEach(fan -> blog.favourite(fan, "joins"));
        assertThat(blog.feed(2, ALL, 1, 2))
                .isEqualTo(new OffsetPage<>(
                        List.of(
                                new ArticleView(
                                        "nulls", "On nulls", new Profile("bob", null, false), List.of("sql"), 0),
                                new ArticleView(
                                        "joins",
                                        "On joins",
                                        new Profile("ann", "Writes on joins", true),
                                        List.of("java", "sql"),
                                        2)),
                        3));
        assertThat(blog.feed(null, ALL, 0, 9).items())
                .hasSize(3)
                .noneMatch(article -> article.author().following());
        assertThatThrownBy(() -> blog.favourite(1, "gone")).isInstanceOf(AffectedRowsException.class);
    }

    @OnEveryEngine
    void optionalFilters(Database database) {
        Blog blog = blog(database);
        blog.follow(2, 1);
        blog.favourite(1, "nulls");
        assertThat(slugs(blog.feed(2, new Filter("sql", null, null, false), 0, 1)))
                .isEqualTo("[nulls] of 2");
        assertThat(blog.feed(2, new Filter("java", "ann", "", false), 0, 9).items())
                .singleElement()
                .extracting(ArticleView::tags)
                .isEqualTo(List.of("java", "sql"));
        assertThat(slugs(blog.feed(2, new Filter(null, null, "ann", false), 0, 9)))
                .isEqualTo("[nulls] of 1");
        assertThat(slugs(blog.feed(2, new Filter(null, null, null, true), 0, 9)))
                .isEqualTo("[hello, joins] of 2");
    }

    @OnEveryEngine
    void creatingAndEditingWithTags(Database database) {
        Blog blog = blog(database);
        assertThat(blog.publish(2, "keys", "On keys", List.of("sql", "design")).tags())
                .containsExactly("design", "sql");
        assertThat(blog.edit(1, "joins", null, List.of("sql", "speed")).map(Shown::text))
                .contains("(joins, On joins, (ann, Writes on joins, false), [speed, sql], 0)");
        assertThat(blog.edit(1, "joins", "Joins", null).map(Shown::text))
                .contains("(joins, Joins, (ann, Writes on joins, false), [speed, sql], 0)");
        assertThat(blog.edit(2, "joins", "Mine", List.of())).isEmpty();
        assertThat(blog.edit(1, "joins", null, List.of()).orElseThrow().tags()).isEmpty();
        assertThat(database.rows("select name from blog_tag order by name"))
                .containsExactly("design", "java", "speed", "sql");
    }

    @OnEveryEngine
    void aBioIsClearedToTheEmptyStringAndLeftAloneByNull(Database database) {
        Blog blog = blog(database);
        assertThat(blog.change(1, new Settings("anna", null))).isEqualTo(new Settings("anna", "Writes on joins"));
        assertThat(blog.change(1, new Settings(null, ""))).isEqualTo(new Settings("anna", ""));
        assertThat(blog.change(1, new Settings(null, null))).isEqualTo(new Settings("anna", ""));
    }
}
