package dev.rowloom.tour;

import static dev.rowloom.Dsl.*;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.*;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.tour.Tables.*;
import static dev.rowloom.tour.Tables.MESSAGE;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.*;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.*;
import dev.rowloom.statement.Select;
import dev.rowloom.table.*;
import dev.rowloom.table.Derived;
import java.time.LocalDateTime;
import java.util.List;

/** Relations and joins. Each of these gives the same rows on every engine. */
public final class Joins {

    public record ProfileRow(int userId, int age, String bio) {}

    public record UserProfile(String name, ProfileRow profile) {}

    /** A to-one path joins itself when used, once; profile is null for a user who has none. */
    public static Select<UserProfile> toOne(QueryConnection db) {
        return db.selectFrom(USER)
                .select(row(USER.name, USER.profile().into(ProfileRow.class)).to(UserProfile::new));
    }

    /** Only users who have such a profile. */
    public static Select<UserProfile> toOneRequired(QueryConnection db) {
        return db.selectFrom(USER)
                .innerJoin(USER.profile())
                .on(USER.profile().age.gt(20))
                .select(row(USER.name, USER.profile().into(ProfileRow.class)).to(UserProfile::new));
    }

    public record Activity(String name, long messagesCount) {}

    public static Select<Activity> filterAndOrderByCount(QueryConnection db) {
        NumberExpr<Long> messagesCount = USER.messages().count();
        return db.selectFrom(USER)
                .select(row(USER.name, messagesCount).to(Activity::new))
                .where(messagesCount.gt(1L))
                .orderBy("messagesCount");
    }

    public record Tagged(String title, List<String> tags) {}

    /** required() drops posts whose list would be empty. */
    public static Select<Tagged> pluckRequired(QueryConnection db) {
        var tags = POST.tags().required().orderBy(tag -> tag.name.asc()).list(tag -> tag.name);
        return db.selectFrom(POST).select(row(POST.title, tags).to(Tagged::new));
    }

    public record MessageRow(int id, String text, LocalDateTime createdAt) {}

    public record Blog(String name, List<Tagged> latestPosts, MessageRow lastMessage) {}

    /** Lists in lists, ordered and limited per parent, with no statement per row. */
    public static Select<Blog> nestedLists(QueryConnection db) {
        var latestPosts = USER.posts().orderBy(post -> post.id.desc()).limit(2).list(post -> {
            var tags = post.tags().orderBy(tag -> tag.name.asc()).list(tag -> tag.name);
            return row(post.title, tags).to(Tagged::new);
        });
        var lastMessage = USER.messages().orderBy(m -> m.createdAt.desc()).first(m -> m.into(MessageRow.class));
        return db.selectFrom(USER)
                .select(row(USER.name, latestPosts, lastMessage).to(Blog::new));
    }

    public record Line(String name, String text) {}

    /** A to-many path multiplies rows, so it is joined only on request. The repeated join is dropped. */
    public static Select<Line> joinRelation(QueryConnection db) {
        Message messages = USER.messages().table();
        return db.selectFrom(USER)
                .innerJoin(messages)
                .innerJoin(messages)
                .where(messages.text.startsWith("Hi"))
                .select(row(USER.name, messages.text).to(Line::new));
    }

    public record Said(String name, MessageRow msg) {}

    /** Order and limit on a joined relation make it lateral. */
    public static Select<Said> implicitLateral(QueryConnection db) {
        Message latest =
                USER.messages().orderBy(m -> m.createdAt.desc()).limit(2).as("latest");
        return db.selectFrom(USER)
                .innerJoin(latest)
                .select(row(USER.name, latest.into(MessageRow.class)).to(Said::new));
    }

    public static Select<Line> leftJoinLateral(QueryConnection db) {
        Derived<String> last = subSelectFrom(MESSAGE)
                .where(MESSAGE.userId.eq(USER.id))
                .select(MESSAGE.text)
                .orderBy(MESSAGE.createdAt.desc())
                .limit(1)
                .asTable("m");
        return db.selectFrom(USER)
                .leftJoinLateral(last)
                .select(row(USER.name, last.get(MESSAGE.text)).to(Line::new));
    }

    /** Operators, several columns, raw SQL, on and orOn are all plain conditions. */
    public static Select<Line> joinTable(QueryConnection db) {
        Message m = MESSAGE.as("m");
        return db.selectFrom(USER)
                .innerJoin(m)
                .on(m.userId
                        .eq(USER.id)
                        .and(m.id.in(List.of(1, 2, 3)))
                        .or(fragmentWithType(BOOLEAN).sql("lower({0}) = lower({1})", m.text, USER.name)))
                .select(row(USER.name, m.text).to(Line::new));
    }

    public static Select<Line> joinSubquery(QueryConnection db) {
        var greetings = subSelectFrom(MESSAGE)
                .where(MESSAGE.text.startsWith("Hi"))
                .select(MESSAGE.allColumns())
                .asTable("t");
        return db.selectFrom(USER)
                .innerJoin(greetings)
                .on(greetings.get(MESSAGE.userId).eq(USER.id))
                .select(row(USER.name, greetings.get(MESSAGE.text)).to(Line::new));
    }

    public static Select<Line> crossJoin(QueryConnection db) {
        return db.selectFrom(USER)
                .crossJoin(MESSAGE)
                .select(row(USER.name, MESSAGE.text).to(Line::new));
    }

    /** name becomes optional. */
    public static Select<Line> rightJoin(QueryConnection db) {
        Message messages = USER.messages().table();
        return db.selectFrom(USER)
                .rightJoin(messages)
                .select(row(USER.name, messages.text).to(Line::new));
    }

    /** Both sides become optional. */
    public static Select<Said> fullJoin(QueryConnection db) {
        Message messages = USER.messages().table();
        return db.selectFrom(USER)
                .fullJoin(messages)
                .select(row(USER.name, messages.into(MessageRow.class)).to(Said::new));
    }

    public static Select<Line> joinOnJsonPath(QueryConnection db) {
        return db.selectFrom(USER)
                .innerJoin(MESSAGE)
                .on(MESSAGE.data.jsonPathEquals("$.key", USER.data, "$.key"))
                .select(row(USER.name, MESSAGE.text).to(Line::new));
    }

    private Joins() {}
}
