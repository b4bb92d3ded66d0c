package dev.rowloom.behaviour.fragment;

import static dev.rowloom.Dsl.arg;
import static dev.rowloom.Dsl.buildFragmentWithArgs;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.sqlComment;
import static dev.rowloom.Dsl.valueArg;
import static dev.rowloom.dialect.Dialect.H2;
import static dev.rowloom.dialect.Dialect.MARIADB;
import static dev.rowloom.dialect.Dialect.MYSQL;
import static dev.rowloom.dialect.Dialect.POSTGRESQL;
import static dev.rowloom.dialect.Dialect.SQLITE;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.search.RandomWalkTest;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.fragment.TypedFragment;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Payer;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Rowloom assumes nothing of SQL that it did not write. */
class OpaqueSqlTest {
    private static final String SECRET = "sixteen-or-more-characters";

    /** Returns a random number from SQL whose text does not give it away. */
    private static NumberExpr<Double> shuffled(Database database) {
        database.execute(
                switch (database.dialect()) {
                    case H2 -> "create alias if not exists shuffle_key for 'java.lang.Math.random'";
                    case POSTGRESQL ->
                        "create or replace function shuffle_key() returns float8 volatile language sql as 'select random()'";
                    case SQLITE -> "";
                    default ->
                        "create function if not exists shuffle_key() returns double not deterministic no sql return rand()";
                });
        return fragmentWithType(DOUBLE).on(SQLITE, "\"random\"() / 1e19").sql("shuffle_key()");
    }

    private static Select<Map<String, Object>> teams(QueryConnection db) {
        return db.selectFrom(PAYER)
                .select(fields().with("id", PAYER.id)
                        .with("staff", PAYER.staff().list(member -> member.id)))
                .orderBy("id");
    }

    private static <R> Select<R> followedBy(Select<R> query, String sql) {
        return query.customizeQuery(hooks -> hooks.afterQuery(rawFragment(sql)).afterQuery(sqlComment("trace", "1")));
    }

    @OnEveryEngine
    void aRandomOrderGivesEachParentItsChildren(Database database) {
        QueryConnection db = payers(database);
        NumberExpr<Double> key = shuffled(database);
        Many<Payer> staff = PAYER.staff().orderBy(member -> key.asc());
        for (int round = 0; round < 20; round++) {
            From ann = db.selectFrom(PAYER).where(PAYER.id.eq(1));
            assertThat(ann.select(staff.first(member -> member.id)).executeSelectOne())
                    .isIn(2, 3);
            assertThat(ann.select(staff.limit(1).list(member -> member.id)).executeSelectOne())
                    .hasSize(1);
        }
    }

    @OnEveryEngine({H2, MARIADB})
    void aTestOfALimitedRelationNeedsAnOrderThatIsDeclaredDeterministic(Database database) {
        QueryConnection db = payers(database);
        Function<TypedFragment<NumberExpr<Integer>>, Select<Integer>> bosses = fragment -> db.selectFrom(PAYER)
                .where(PAYER.staff()
                        .orderBy(
                                member -> fragment.sql("0 - {0}", member.salary).asc())
                        .limit(1)
                        .some(member -> member.id.eq(3)))
                .select(PAYER.id);
        assertRefused(() -> bosses.apply(fragmentWithType(INT)).executeSelectMany(), "deterministic()");
        assertThat(bosses.apply(fragmentWithType(INT).deterministic()).executeSelectMany())
                .containsExactly(1);
    }

    @OnEveryEngine
    void aCursorFailsOnARandomOrderAndFollowsAnyOther(Database database) {
        payers(database);
        QueryConnection db = database.builder().cursorSecret(SECRET).build();
        NumberExpr<Double> random = shuffled(database);
        for (Select<?> query : List.of(
                db.selectFrom(PAYER).select(PAYER.id),
                db.selectFrom(PAYER).select(PAYER.staff().list(member -> member.id)))) {
            assertRefused(() -> query.orderBy(random.asc()).executeSelectAfter(null, 1), "random order");
        }
        for (TypedFragment<NumberExpr<Integer>> fragment :
                List.of(fragmentWithType(INT), fragmentWithType(INT).deterministic())) {
            SortKey operand = fragment.sql("/* not rand() */ {0} - {1}", param(0), PAYER.salary)
                    .asc();
            assertThat(RandomWalkTest.forwards(
                            db.selectFrom(PAYER).select(PAYER.id).orderBy(operand), 1))
                    .containsExactly(1, 3, 2);
        }
    }

    @OnEveryEngine
    void aWindowIsKnownHoweverItIsWritten(Database database) {
        QueryConnection db = payers(database);
        TypedFragment<NumberExpr<Long>> whole = fragmentWithType(BIGINT);
        for (NumberExpr<Long> number : List.of(
                whole.sql("row_number() /* by key */ over (order by {0})", PAYER.id),
                whole.sql("{0} OVER(order by {1})", rawFragment("row_number()"), PAYER.id),
                whole.sql("row_number() {0}", rawFragment("over (order by {0})", PAYER.id)),
                whole.on(database.dialect(), "row_number() over (order by {0})").sql("{0}", PAYER.id))) {
            Select<?> numbered =
                    db.selectFrom(PAYER).select(fields().with("id", PAYER.id).with("n", number));
            assertThat(RandomWalkTest.forwards(numbered, 1)).hasToString("[{id=1, n=1}, {id=2, n=2}, {id=3, n=3}]");
            assertInvalid(() -> numbered.executeSearch(request("{'filter': {'n': {'equals': 1}}}")), "filter.n");
        }
        Select<?> quoted = db.selectFrom(PAYER)
                .select(fields().with("text", fragmentWithType(STRING).sql("'(game) over'")));
        assertThat(quoted.executeSearch(request("{'filter': {'text': {'contains': 'over'}}}"))
                        .items())
                .hasSize(3);
    }

    @OnEveryEngine(H2)
    void aFragmentCanSayThatItReadsOtherRows(Database database) {
        Select<?> numbered = payers(database)
                .selectFrom(PAYER)
                .select(fields().with("id", PAYER.id)
                        .with("n", fragmentWithType(BIGINT).windowed().sql("rownum()")));
        assertThat(RandomWalkTest.forwards(numbered, 1)).hasToString("[{id=1, n=1}, {id=2, n=2}, {id=3, n=3}]");
    }

    @OnEveryEngine({H2, POSTGRESQL, MARIADB, MYSQL})
    void aRawLockHoldsBesideAListAndALimit(Database database) {
        QueryConnection db = payers(database);
        Select<?> ann = teams(db).where(PAYER.id.eq(1));
        for (Supplier<List<?>> read : List.<Supplier<List<?>>>of(
                () -> followedBy(ann.limit(1), "for update").executeSelectMany(),
                () -> followedBy(ann, "limit 1 for update").executeSelectMany(),
                () -> followedBy(ann.limit(1), "for update").executeSelectPage().items(),
                () -> followedBy(ann, "FOR UPDATE").executeSelectAfter(null, 1).items())) {
            db.transaction(() -> {
                assertThat(read.get()).hasToString("[{id=1, staff=[2, 3]}]");
                assertThatThrownBy(() -> database.rows("select id from payer where id = 1 for update nowait"))
                        .hasCauseInstanceOf(SQLException.class);
            });
        }
        assertThat(database.rows("select id from payer where id = 1 for update nowait"))
                .containsExactly("1");
    }

    @OnEveryEngine({H2, MARIADB})
    void aRawLockThatWouldMissItsRowsIsRefused(Database database) {
        Select<?> emulated =
                payers(database).selectFrom(PAYER).select(PAYER.staff().limit(2).list(member -> member.id));
        assertRefused(() -> followedBy(emulated, "for update").toSql(), "forUpdate()");
    }

    @OnEveryEngine
    void aRawLimitCountsResultsAndNotTheirElements(Database database) {
        assertThat(followedBy(teams(payers(database)), "limit 2").executeSelectMany())
                .hasToString("[{id=1, staff=[2, 3]}, {id=2, staff=[]}]");
    }

    @OnEveryEngine(MYSQL)
    void aHintForTheWholeStatementHoldsBesideAListAndALimit(Database database) {
        Select<?> hinted = payers(database)
                .selectFrom(PAYER)
                .select(fields().with("digits", fragmentWithType(INT).sql("@@div_precision_increment"))
                        .with("staff", PAYER.staff().list(member -> member.id)))
                .orderBy(PAYER.id.asc())
                .limit(1)
                .customizeQuery(
                        hooks -> hooks.afterSelectKeyword(rawFragment("/*+ SET_VAR(div_precision_increment = 7) */")));
        assertThat(hinted.executeSelectMany()).hasToString("[{digits=7, staff=[2, 3]}]");
    }

    @OnEveryEngine
    void onlyANamedFragmentIsAFilterOperator(Database database) {
        payers(database);
        var above = buildFragmentWithArgs(arg(INT), valueArg(INT))
                .as((number, least) -> fragmentWithType(BOOLEAN).sql("{0} > {1}", number, least));
        Supplier<QueryConnection.Builder> builder =
                () -> database.builder().fragment("above", above).fragment("internal", above);
        Select<?> query =
                builder.get().filterOperators("above").build().selectFrom(PAYER).select(fields().with("id", PAYER.id));

        assertThat(query.executeSearch(request("{'filter': {'id': {'above': 2}}}"))
                        .items())
                .hasToString("[{id=3}]");
        assertThat(assertInvalid(
                                () -> query.executeSearch(request("{'filter': {'id': {'internal': 2}}}")),
                                "filter.id.internal")
                        .choices())
                .contains("above")
                .doesNotContain("internal");
        assertRefused(() -> builder.get().filterOperators("abvoe").build(), "abvoe", "[above, internal]");
        assertRefused(
                () -> builder.get()
                        .fragment("equals", above)
                        .filterOperators("equals")
                        .build(),
                "built-in");
        var twice = buildFragmentWithArgs(arg(INT)).as(number -> number.add(number));
        assertRefused(
                () -> builder.get()
                        .fragment("twice", twice)
                        .filterOperators("twice")
                        .build(),
                "valueArg");
    }
}
