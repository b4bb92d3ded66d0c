package dev.rowloom.behaviour.scale;

import static dev.rowloom.Dsl.fields;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What a request may read is bounded in bytes and in time, over all its statements. */
class RequestMemoryTest {

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL, Dialect.MARIADB})
    void threeOfTheLargestRequestsAtOnceFitInASmallHeap(Database database) throws Exception {
        database.table(
                "big_shelf",
                "id integer primary key",
                IntStream.range(0, 1_000).mapToObj(String::valueOf).toArray(String[]::new));
        database.table("big_row", "id integer primary key, shelf_id integer not null, title varchar(60) not null");
        database.execute(
                "insert into big_row select a.id * 100 + b.id, a.id, concat('The sheet with the number ', b.id) from big_shelf a, big_shelf b where b.id < 99 order by 1",
                "create index big_by_shelf on big_row (shelf_id, id)",
                "create or replace view big_sheet as select id, shelf_id, title, repeat(title, 5000) as body from big_row");

        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx200m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-cp",
                        System.getProperty("java.class.path"),
                        LargeRequests.class.getName(),
                        database.url())
                .redirectErrorStream(true)
                .start();
        List<String> lines = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();

        assertThat(lines.stream().distinct())
                .containsExactly(
                        "long texts: too large",
                        "long texts in lists: too large",
                        "many rows: too large",
                        "all includes: too large",
                        "40,000 includes: served",
                        "5,000 includes: served");
        assertThat(child.waitFor()).isZero();
    }

    @OnEveryEngine
    void aPageOfMoreThanAFewRowsIsWholeAlsoInATransaction(Database database) {
        QueryConnection db = Item.items(
                database,
                IntStream.range(0, 120).mapToObj(n -> n + ", 'n', 1, 1").toArray(String[]::new));
        Many<Item> peers = Relations.hasMany(Item.ITEM, "peers", Item.ITEM, other -> other.a.eq(Item.ITEM.a));
        Supplier<CursorPage<Map<String, Object>>> page = () -> db.selectFrom(Item.ITEM)
                .select(fields().with("id", Item.ITEM.id).with("peers", peers.list(peer -> peer.id)))
                .executeSearch(SearchRequest.fromJson("{\"size\": 100}"));

        for (var read : List.of(page.get(), db.transaction(() -> {
            assertThat(page.get().items()).hasSize(100);
            return page.get();
        }))) {
            assertThat(read.items())
                    .hasSize(100)
                    .allSatisfy(item -> assertThat((List<?>) item.get("peers")).hasSize(120));
            assertThat(read.next()).isPresent();
        }
    }

    @OnEveryEngine(Dialect.H2)
    void theIncludesOfARequestShareItsTimeAndItsBytes(Database database) {
        Library.fill(database);
        ResourceRequest deep = ResourceRequest.NONE.with("include", "books.tags.books");
        QueryConnection slow = database.builder()
                .limits(RequestLimits.DEFAULTS.with(Limit.MAX_SECONDS, 1))
                .listener(execution -> outcome -> LockSupport.parkNanos(600_000_000))
                .build();
        Resources small = Library.on(database.builder()
                .limits(RequestLimits.DEFAULTS.with(Limit.MAX_BYTES, 6_000))
                .build());

        assertThatThrownBy(() -> Library.on(slow).query("authors", deep))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining("longer than 1 s");
        assertThat(small.query("authors", ResourceRequest.NONE).data()).hasSize(4);
        assertThatThrownBy(() -> small.query("authors", deep))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContainingAll("include", "6000 bytes");
    }
}
