package dev.rowloom.behaviour.planning;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.OnEveryEngine;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Statements of one shape share a plan, and nothing else. A shared plan shows as the very same SQL string. */
class PlanCacheTest {

    private static String sqlOf(QueryConnection db, Condition condition) {
        return db.selectFrom(USER)
                .where(condition)
                .select(USER.profile().bio.map(String::length))
                .toSql()
                .text();
    }

    @Test
    void aShapeIsPlannedOnce() {
        QueryConnection db = QueryConnection.offline(Dialect.H2);
        assertThat(sqlOf(db, USER.id.eq(1))).isSameAs(sqlOf(db, USER.id.eq(2)));
        assertThat(sqlOf(db, USER.id.in(Collections.nCopies(17, 1))))
                .isSameAs(sqlOf(db, USER.id.in(Collections.nCopies(20, 2))));
        assertThat(sqlOf(db, USER.name.eqIfValue("a"))).isNotEqualTo(sqlOf(db, USER.name.eqIfValue("")));
    }

    @Test
    void aFullCacheDropsIdlePlansAndKeepsBusyOnes() {
        QueryConnection db =
                QueryConnection.builder(Dialect.H2).planCacheBytes(100_000).build();
        String idle = sqlOf(db, USER.id.lt(1));
        String busy = sqlOf(db, USER.id.eq(1));
        for (int i = 0; i < 500; i++) {
            assertThat(sqlOf(db, USER.id.eq(i))).isSameAs(busy);
            assertThat(sqlOf(db, fragmentWithType(BOOLEAN).sql(i + " = 0"))).endsWith(i + " = 0");
        }
        assertThat(sqlOf(db, USER.id.lt(1))).isEqualTo(idle).isNotSameAs(idle);
    }

    @Test
    void aPlanKeepsNoValueAndNoFunction() {
        QueryConnection db = QueryConnection.offline(Dialect.H2);
        WeakReference<?> secret = planWithSecret(db);
        for (int attempt = 0; attempt < 10 && secret.get() != null; attempt++) {
            System.gc();
        }
        assertThat(secret.get()).isNull();
        assertThat(db.dialect()).isEqualTo(Dialect.H2);
    }

    private static WeakReference<?> planWithSecret(QueryConnection db) {
        String secret = UUID.randomUUID().toString();
        var posts = USER.posts().where(post -> post.title.eq(secret)).table();
        var adapted = param(secret, STRING.adapt(String.class, text -> text + secret, text -> secret));
        var projection = row(posts.title.map(title -> secret), adapted).to((title, other) -> secret);
        assertThat(db.selectFrom(USER)
                        .innerJoin(posts)
                        .select(projection)
                        .toSql()
                        .params())
                .contains(secret);
        return new WeakReference<>(secret);
    }

    @OnEveryEngine
    void eachExecutionUsesItsOwnFunctions(QueryConnection db) {
        for (String prefix : List.of("A", "B")) {
            var adapted = param("!", STRING.adapt(String.class, text -> prefix + text, text -> text + prefix));
            var projection =
                    row(USER.name.map(name -> prefix + name), adapted).to((name, mark) -> prefix + name + mark);
            assertThat(db.selectFrom(USER)
                            .where(USER.id.eq(1))
                            .select(projection)
                            .executeSelectOne())
                    .isEqualTo("__Ann_!_".replace("_", prefix));
        }
    }

    @OnEveryEngine
    void valuesThatHappenedToBeOneDoNotStayOne(QueryConnection db) {
        BiFunction<Expr<Integer>, Expr<Integer>, List<Integer>> between = (low, high) -> db.selectFrom(USER)
                .where(USER.id.between(low, high))
                .select(USER.id)
                .orderBy("result")
                .executeSelectMany();
        NumberExpr<Integer> two = param(2);
        assertThat(between.apply(two, two)).containsExactly(2);
        assertThat(between.apply(param(2), param(3))).containsExactly(2, 3);

        BiFunction<Integer, Integer, Select<Integer>> grouped = (key, selected) -> db.selectFrom(USER)
                .groupBy(USER.id.modulo(key))
                .select(USER.id.modulo(selected))
                .orderBy("result");
        assertThat(grouped.apply(2, 2).executeSelectMany()).containsExactly(0, 1);
        assertThat(grouped.apply(3, 3).executeSelectMany()).containsExactly(0, 1, 2);
        assertRefused(grouped.apply(2, 3)::executeSelectMany, "neither grouped");
    }

    @OnEveryEngine(Dialect.H2)
    void threadsShareConstantsAndPlans(QueryConnection db) throws Exception {
        record Named(int id, String name) {}
        Projection<Named> shared = USER.into(Named.class);
        List<String> names = List.of("Ann", "Bob", "Cy");
        List<Callable<Boolean>> work = IntStream.range(0, 2_000)
                .<Callable<Boolean>>mapToObj(i -> () -> db.selectFrom(USER)
                        .where(USER.id.in(Collections.nCopies(i % 40 + 1, i % 3 + 1)))
                        .select(shared)
                        .executeSelectOne()
                        .equals(new Named(i % 3 + 1, names.get(i % 3))))
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(16);
        try {
            for (Future<Boolean> right : threads.invokeAll(work)) {
                assertThat(right.get()).isTrue();
            }
        } finally {
            threads.shutdown();
        }
    }
}
