package dev.rowloom.behaviour.scale;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.Resources;
import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiRoute;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Makes large requests, three at once, in a JVM whose heap {@link RequestMemoryTest} has set. It prints how each ended. */
final class LargeRequests {

    static final class Shelf extends Table<Shelf> {
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Shelf() {
            super("big_shelf", Shelf::new);
        }

        Many<Sheet> sheets() {
            return hasMany("sheets", Sheet::new, sheet -> sheet.shelfId.eq(id));
        }
    }

    static final class Sheet extends Table<Sheet> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> shelfId = column("shelf_id", INT);
        final TextExpr title = column("title", STRING);
        /** The test's view makes it long. */
        final TextExpr body = column("body", STRING);

        Sheet() {
            super("big_sheet", Sheet::new);
        }
    }

    private LargeRequests() {}

    public static void main(String[] arguments) throws Exception {
        Shelf shelf = new Shelf();
        Sheet sheet = new Sheet();
        ExecutorService threads = Executors.newFixedThreadPool(3);
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(arguments[0]);
            pool.setMaximumPoolSize(3);
            // The machine may be busy, and this is about memory.
            QueryConnection db = QueryConnection.builder(pool)
                    .limits(RequestLimits.DEFAULTS.with(Limit.MAX_SECONDS, 120))
                    .build();
            Resources resources = Resources.of(
                    db,
                    List.of(
                            Resource.of("shelves", shelf)
                                    .toMany("sheets", "sheets", Shelf::sheets)
                                    .includeLimit("sheets", 100),
                            Resource.of("sheets", sheet)
                                    .attribute("title", each -> each.title)
                                    .attribute("shelf", each -> each.shelfId)));
            SearchRequest thousand = SearchRequest.fromJson("{\"size\": 1000}");
            Map<String, Callable<Object>> requests = new LinkedHashMap<>();
            requests.put(
                    "long texts",
                    () -> db.selectFrom(sheet).select(sheet.allColumns()).executeSearch(thousand));
            requests.put(
                    "long texts in lists",
                    () -> db.selectFrom(shelf)
                            .select(fields().with(
                                            "bodies",
                                            shelf.sheets()
                                                    .where(each -> each.id.le(1_000))
                                                    .list(each -> each.body)))
                            .executeSearch(thousand));
            requests.put(
                    "many rows",
                    () -> db.selectFrom(shelf)
                            .select(fields().with(
                                            "sheets",
                                            shelf.sheets()
                                                    .list(each -> fields().with("id", each.id)
                                                            .with("title", each.title)
                                                            .with("shelf", each.shelfId))))
                            .executeSearch(thousand));
            requests.put("all includes", () -> include(resources, 1_000));
            requests.put("40,000 includes", () -> include(resources, 400));
            requests.put("5,000 includes", () -> include(resources, 50));
            for (Map.Entry<String, Callable<Object>> request : requests.entrySet()) {
                for (Future<Object> answer : threads.invokeAll(Collections.nCopies(3, request.getValue()))) {
                    System.out.println(request.getKey() + ": " + outcomeOf(answer));
                }
            }
        } finally {
            threads.shutdown();
        }
    }

    private static String outcomeOf(Future<Object> answer) throws InterruptedException {
        try {
            answer.get();
            return "served";
        } catch (ExecutionException e) {
            return e.getCause() instanceof InvalidQueryException refused
                            && refused.getMessage().contains("33554432 bytes")
                    ? "too large"
                    : e.getCause().toString();
        }
    }

    private static Object include(Resources resources, int size) throws IOException {
        JsonApi api = JsonApi.of(resources);
        JsonApiRoute shelves = api.routes().stream()
                .filter(route -> route.pattern().equals("/shelves"))
                .findFirst()
                .orElseThrow();
        JsonApi.Response response = api.answer(
                resources,
                new JsonApi.Request(
                        shelves,
                        "GET",
                        "",
                        Map.of("include", List.of("sheets"), "page[size]", List.of(String.valueOf(size))),
                        InputStream::nullInputStream,
                        "/api",
                        Map.of()));
        response.json().writeTo(OutputStream.nullOutputStream());
        return response;
    }
}
