package dev.rowloom.tour;

import static dev.rowloom.Dsl.*;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.*;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.tour.Tables.*;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.*;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.*;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.projection.*;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.*;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import java.util.List;
import java.util.Map;

/** What an ordinary application needs on its first day. */
public final class Everyday {

    /** A value that is given at execution, so that a projection which depends on it can still be a constant. */
    public static final Variable<Integer, NumberExpr<Integer>> VIEWER = variable("viewer", INT.optional());

    public record Article(int id, String title, List<String> tags, boolean mine) {}

    /** into matches components to columns by name; with supplies the others. is means null-safe equality. */
    public static final Projection<Article> ARTICLE = POST.into(Article.class)
            .with("tags", POST.tags().orderBy(tag -> tag.name.asc()).list(tag -> tag.name))
            .with("mine", POST.userId.is(VIEWER.value()));

    /** some vanishes with its condition: without a tag, untagged posts stay. A null viewer is anonymous. */
    public static Select<Article> articles(QueryConnection db, String tagName, Integer viewer) {
        return db.selectFrom(POST)
                .where(POST.tags().some(tag -> tag.name.eqIfValue(tagName)))
                .select(ARTICLE)
                .bind(VIEWER, viewer)
                .orderBy("id");
    }

    /** A whole search endpoint: the request filters, sorts, picks and pages, within what the projection shows. */
    public static CursorPage<Map<String, Object>> search(QueryConnection db, SearchRequest request, Integer viewer) {
        return db.selectFrom(POST)
                .select(ARTICLE)
                .bind(VIEWER, viewer)
                .named("article.search")
                .executeSearch(request);
    }

    public record Member(int userId, int age, String bio) {}

    /** A hidden field is read into the record, but no request can filter, sort or pick it. */
    public static final Projection<Member> MEMBER =
            USER.profile().into(Member.class).hiding("age");

    public record Rank(int id, long earlier) {}

    /** Each use of a relation is a table of its own, so a row can be compared with its siblings. */
    public static Select<List<Rank>> ranks(QueryConnection db) {
        var ranks = USER.messages().orderBy(m -> m.id.asc()).list(m -> {
            var earlier = USER.messages().where(other -> other.id.lt(m.id)).count();
            return row(m.id, earlier).to(Rank::new);
        });
        return db.selectFrom(USER).select(ranks).orderBy(USER.id.asc());
    }

    private Everyday() {}
}
