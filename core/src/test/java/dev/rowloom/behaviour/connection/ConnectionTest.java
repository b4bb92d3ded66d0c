package dev.rowloom.behaviour.connection;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.sqlComment;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.entry;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.statement.Customization;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.SelectCustomization;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.tour.Fragments;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** What the builder of a connection adds to every statement. */
class ConnectionTest {

    private static QueryListener recording(List<String> events) {
        return execution -> outcome -> events.add(execution.name() + " " + execution.metadata() + " " + outcome.rows()
                + (outcome.failure() == null
                        ? ""
                        : " " + outcome.failure().getClass().getSimpleName()));
    }

    @OnEveryEngine
    void detectsItsDialect(Database database) {
        assertThat(database.db().dialect()).isEqualTo(database.dialect());
    }

    @Test
    void customizersSeeEachStatementAndApplyInOrder() {
        List<String> seen = new ArrayList<>();
        QueryConnection db = QueryConnection.builder(Dialect.POSTGRESQL)
                .customizer(query -> query.beforeQuery(rawFragment("/* 1 */")).queryExecutionMetadata("by", "first"))
                .customizer(query -> {
                    seen.add(query.kind() + " " + query.name() + " " + query.tables() + " " + query.metadata());
                    return query instanceof SelectCustomization select
                            ? select.afterSelectKeyword(rawFragment("/* 2 */"))
                            : query;
                })
                .build();
        var authors = subSelectFrom(POST).select(POST.userId).forUseInQueryAs("authors");
        String sql = db.selectFrom(USER)
                .where(USER.id.in(subSelectFrom(authors).select(authors.row())))
                .select(USER.profile().bio)
                .customizeQuery(query -> query.beforeQuery(rawFragment("/* 0 */"))
                        .queryExecutionName("bios")
                        .queryExecutionMetadata("team", "web"))
                .toSql()
                .text();
        assertThat(sql)
                .startsWith("/* 0 */ /* 1 */ with")
                .containsOnlyOnce("select /* 2 */")
                .doesNotContain("bios", "web");
        assertThat(db.deleteFrom(ITEM).allowingNoWhere().toSql().text()).isEqualTo("/* 1 */ delete from item");
        assertThat(seen)
                .containsExactly(
                        "SELECT bios [user, profile, post] {team=web, by=first}",
                        "DELETE delete item [item] {by=first}");
    }

    @OnEveryEngine
    void aCustomizerThatReadsRequestStateIsNeverServedAnotherRequestsSql(Database database) {
        AtomicInteger request = new AtomicInteger();
        List<String> sent = new ArrayList<>();
        QueryConnection db = database.builder()
                .customizer(query -> ((SelectCustomization) query)
                        .beforeQuery(sqlComment("trace", "t" + request.get()))
                        .afterSelectKeyword(rawFragment("/* k" + request.get() + " */"))
                        .afterQuery(rawFragment("limit {0}", param(request.get()))))
                .listener(execution -> outcome -> sent.add(execution.sql().text()))
                .build();
        Select<Integer> query = db.selectFrom(USER).select(USER.id).orderBy("result");
        for (int number : List.of(1, 2, 1)) {
            request.set(number);
            assertThat(query.executeSelectMany()).hasSize(number);
            assertThat(sent.get(sent.size() - 1))
                    .startsWith("/*trace='t%d'*/ select /* k%d */".formatted(number, number));
        }
    }

    @Test
    void aCustomizerMustContinueFromWhatItWasGiven() {
        AtomicReference<Customization<?>> kept = new AtomicReference<>();
        QueryConnection db = QueryConnection.builder(Dialect.H2)
                .customizer(query -> kept.getAndSet(query))
                .build();
        assertRefused(db.selectFrom(USER).where(USER.id.eq(1)).select(USER.id)::toSql, "must return the customization");
        assertRefused(db.selectFrom(USER).where(USER.id.eq(2)).select(USER.id)::toSql, "must return the customization");
    }

    @OnEveryEngine
    void aNameBecomesACommentThatNoNameCanEnd(Database database) {
        Select<Long> query =
                database.builder().nameComment(true).build().selectFrom(USER).select(countAll());
        assertThat(query.named("user.count").toSql().text()).endsWith(" /*query_name='user.count'*/");
        Select<Long> odd = query.named("*/ where 1=0 /*'é?\n");
        assertThat(odd.toSql().text()).endsWith(" /*query_name='%2A%2F%20where%201%3D0%20%2F%2A%27%C3%A9%3F%0A'*/");
        assertThat(odd.executeSelectOne()).isEqualTo(3);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void theNameReachesTheServer(Database database) {
        assertThat(database.builder()
                        .nameComment(true)
                        .build()
                        .selectFrom(USER)
                        .where(USER.id.eq(1))
                        .select(fragmentWithType(STRING).sql("current_query()"))
                        .named("who.asks")
                        .executeSelectOne())
                .endsWith("/*query_name='who.asks'*/");
    }

    @OnEveryEngine
    void listenersSeeEachExecutionOnce(Database database) {
        items(database, "1, null, 0, 0", "2, null, 0, 0");
        List<String> events = new ArrayList<>();
        List<Duration> times = new ArrayList<>();
        QueryConnection db = database.builder()
                .fetchSize(1)
                .listener(recording(events))
                .listener(execution -> outcome -> times.add(outcome.time()))
                .build();
        Select<Integer> ids = db.selectFrom(ITEM).select(ITEM.id);
        ids.customizeQuery(query -> query.queryExecutionName("ids").queryExecutionMetadata("k", 1))
                .executeSelectMany();
        assertThat(catchThrowable(ids::executeSelectOne)).isNotNull();
        db.update(ITEM).set(ITEM.a, 1).where(ITEM.id.eq(1)).executeUpdate();
        assertThat(catchThrowable(db.insertInto(ITEM).set(ITEM.id, 1)::executeInsert))
                .isNotNull();
        assertThat(events)
                .containsExactly(
                        "ids {k=1} 2",
                        "select item {} 0 RowCountException",
                        "update item {} 1",
                        "insert item {} 0 DatabaseException");
        assertThat(times).hasSize(4).allMatch(time -> time.toNanos() > 0);
    }

    @OnEveryEngine
    void aListenerThatThrowsIsReportedAndTheOthersStillFinish(Database database) {
        items(database);
        List<String> events = new ArrayList<>();
        QueryListener early = execution -> {
            throw new IllegalStateException("early");
        };
        QueryListener late = execution -> outcome -> {
            throw new IllegalStateException("late");
        };
        assertThatThrownBy(database.builder()
                        .listener(recording(events))
                        .listener(early)
                        .build()
                        .insertInto(ITEM)
                        .set(ITEM.id, 1)::executeInsert)
                .hasMessage("early");
        assertThatThrownBy(database.builder()
                        .listener(recording(events))
                        .listener(late)
                        .build()
                        .insertInto(ITEM)
                        .set(ITEM.id, 2)::executeInsert)
                .hasMessageContaining("committed")
                .hasRootCauseMessage("late");
        assertThat(events).containsExactly("insert item {} 0 IllegalStateException", "insert item {} 1");
        assertThat(database.rows("select id from item")).containsExactly("2");
    }

    @Test
    void fragmentsAreRegisteredByName() {
        QueryConnection.Builder builder =
                QueryConnection.builder(Dialect.H2).fragment("shiftLeft", Fragments.SHIFT_LEFT);
        assertThat(builder.build().fragments()).containsExactly(entry("shiftLeft", Fragments.SHIFT_LEFT));
        assertRefused(() -> builder.fragment("shiftLeft", Fragments.MAYBE_SHIFT_LEFT), "shiftLeft", "already");
    }
}
