package dev.rowloom.behaviour.manual;

import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shown;
import dev.rowloom.tour.Everyday;
import dev.rowloom.tour.Projections;

/** The tour's projections and everyday queries. Its joins and fragments have tests of their own. */
class TourTest {

    private static final String JOHN = "(10, (John, Smith), 1990-03-01, (1, ACME))";
    private static final String ANN = "(11, (Ann, Smithers), 1995-05-05, (1, ACME))";

    @OnEveryEngine
    void projections(QueryConnection db) {
        assertRows(Projections.nestedObject(db), "(14, (Al, Yu), 2000-01-01)", "(13, (Bo, Ray), null)");
        assertRowsInAnyOrder(
                Projections.requiredInOptionalObject(db),
                "(1, ACME, null, (51.5, -0.1, null))",
                "(2, Acorn, 1, null)",
                "(3, Bolt, 2, null)",
                "(24, Zenith, 3, (1, 2, roof))");
        assertRows(Projections.innerJoin(db), "(12, Zoe, Lee, 1985-12-31, (2, Acorn))");
        assertRowsInAnyOrder(
                Projections.leftJoins(db),
                "(1, ACME, null)",
                "(2, Acorn, (1, ACME, null))",
                "(3, Bolt, (2, Acorn, (1, ACME, null)))",
                "(24, Zenith, (3, Bolt, (2, Acorn, 1)))");
        assertRowsInAnyOrder(
                Projections.throughWith(db),
                JOHN,
                ANN,
                "(12, (Zoe, Lee), 1985-12-31, (2, Acorn))",
                "(15, (Cy, Poe), null, (1, ACME))");
        assertThat(Shown.rows(Projections.namedFields(db))).contains("{id=12, name={first=Zoe, last=Lee}}");
    }

    @OnEveryEngine
    void dynamicQueries(QueryConnection db) {
        assertRows(Projections.dynamicFilter(db), ANN, JOHN);
        assertRows(Projections.pickWithoutJoin(db), "{id=12, name={firstName=Zoe, lastName=Lee}}");
        assertRows(
                Projections.pickWithJoin(db),
                "{id=12, name={firstName=Zoe, lastName=Lee}, company={id=2, name=Acorn}}");
        assertThat(Projections.pickWithoutJoin(db).toSql().text()).doesNotContain("company");
        assertThat(Projections.nextPage(db, null).items())
                .map(Projections.Person::id)
                .containsExactly(14, 13);
    }

    @OnEveryEngine
    void everyday(QueryConnection db) {
        assertRows(
                Everyday.articles(db, null, null),
                "(1, First, [sql], false)",
                "(2, Second, [], false)",
                "(3, Third, [java, sql], false)",
                "(4, Solo, [java], false)");
        assertRows(Everyday.articles(db, "java", 2), "(3, Third, [java, sql], false)", "(4, Solo, [java], true)");
        assertRows(Everyday.ranks(db), "[(1, 0), (2, 1), (3, 2)]", "[(4, 0)]", "[]");
        SearchRequest request = request(
                "{'filter': {'mine': {'equals': true}, 'tags': {'some': {'equals': 'sql'}}}, 'sort': 'title desc', 'fields': ['id', 'title']}");
        assertThat(Everyday.search(db, request, 1).items()).hasToString("[{id=3, title=Third}, {id=1, title=First}]");
        assertRows(
                db.selectFrom(USER)
                        .innerJoin(USER.profile())
                        .where(USER.id.eq(1))
                        .select(Everyday.MEMBER),
                "(1, 30, null)");
    }
}
