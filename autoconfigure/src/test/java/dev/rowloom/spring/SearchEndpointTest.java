package dev.rowloom.spring;

import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.jayway.jsonpath.JsonPath;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.core.annotation.Order;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.RequestBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.*;

class SearchEndpointTest {

    static final class Ware extends Table<Ware> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr shortName = column("short_name", STRING.optional());
        final NumberExpr<BigDecimal> price = column("price", DECIMAL);
        final NumberExpr<Integer> cost = column("cost", INT);

        Ware() {
            super("ware", Ware::new);
        }
    }

    record View(
            int id,
            @Nullable String shortName,
            @JsonProperty("EUR") BigDecimal price,
            @JsonIgnore int cost) {}

    private static final Ware WARE = new Ware();

    @RestController
    static class Wares {
        private final Select<View> wares;

        Wares(QueryConnection db) {
            this.wares = db.selectFrom(WARE).select(WARE.into(View.class));
        }

        @RequestMapping("/search")
        CursorPage<Map<String, Object>> search(SearchRequest request) {
            return wares.executeSearch(request);
        }

        @PostMapping("/annotated")
        List<Map<String, Object>> annotated(@RequestBody SearchRequest request) {
            return wares.orderBy("cost").executeSearch(request).items();
        }

        @GetMapping("/paged")
        String paged(Pageable pageable) {
            Page<View> page = SpringData.page(wares, pageable);
            return page.map(View::id).getContent() + " of " + page.getTotalElements();
        }
    }

    @RestControllerAdvice
    static class OwnAdvice {
        @ExceptionHandler
        @ResponseStatus(HttpStatus.CONFLICT)
        String own(InvalidQueryException failure) {
            return failure.path();
        }
    }

    @RestControllerAdvice
    @Order(0)
    static class CatchAll {
        @ExceptionHandler(Exception.class)
        @ResponseStatus(HttpStatus.INTERNAL_SERVER_ERROR)
        String any() {
            return "caught";
        }
    }

    private static final WebApplicationContextRunner WEB = new WebApplicationContextRunner()
            .withPropertyValues(Shops.PLAIN)
            .withPropertyValues("spring.jackson.property-naming-strategy=SNAKE_CASE")
            .withConfiguration(AutoConfigurations.of(Shops.Application.class))
            .withUserConfiguration(Wares.class);

    private MockMvc mvc;
    private QueryConnection db;

    private interface Check {
        void run() throws Exception;
    }

    private void on(WebApplicationContextRunner application, Check check) {
        application.run(context -> {
            JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
            jdbc.execute(
                    "create table ware (id integer primary key, short_name varchar(9), price numeric(30, 20), cost integer)");
            jdbc.execute(
                    "insert into ware values (1, 'b', 0.10000000000000000001, 7), (2, 'C', 0.1, 6), (3, null, 5, 5)");
            mvc = MockMvcBuilders.webAppContextSetup(context).build();
            db = context.getBean(QueryConnection.class);
            check.run();
        });
    }

    private MockHttpServletResponse send(RequestBuilder request) throws Exception {
        return mvc.perform(request).andReturn().getResponse();
    }

    private static RequestBuilder json(String path, String body) {
        return post(path).contentType(MediaType.APPLICATION_JSON).content(body.replace('\'', '"'));
    }

    private String read(RequestBuilder request, String path) throws Exception {
        return String.valueOf(JsonPath.<Object>read(send(request).getContentAsString(), path));
    }

    private void assertProblem(RequestBuilder request, String... phrases) throws Exception {
        MockHttpServletResponse response = send(request);
        assertThat(response.getStatus()).isEqualTo(400);
        assertThat(response.getContentType()).isEqualTo(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        assertThat(JsonPath.<String>read(response.getContentAsString(), "$.detail"))
                .contains(phrases);
    }

    @Test
    void requestsUseTheNamesOfResponses() {
        on(WEB, () -> {
            assertThat(read(
                            json("/search", "{'filter': {'short_name': {'equals': 'C'}}, 'sort': 'EUR desc'}"),
                            "$.items[0].keys()"))
                    .isEqualTo("[id, short_name, EUR]");
            assertProblem(
                    json("/search", "{'filter': {'shortName': {'equals': 'C'}}}"),
                    "filter.shortName",
                    "differs from \"short_name\"");
            assertThat(read(json("/search", "{'fields': ['cost']}"), "$.choices"))
                    .isEqualTo("[\"id\",\"short_name\",\"EUR\"]");
            assertThat(read(json("/search", "{'sort': 'cost'}"), "$.path")).isEqualTo("sort[0]");
            assertProblem(json("/search", "{'filter': {'cost': {'equals': 5}}}"), "no filterable field \"cost\"");
            assertThat(db.selectFrom(WARE)
                            .where(WARE.id.eq(1))
                            .select(db.dynamicPick(WARE.into(View.class), List.of("short_name"), "id"))
                            .executeSelectOne())
                    .hasToString("{id=1, short_name=b}");
        });
    }

    @Test
    void noDecimalPassesThroughADouble() {
        String filter = "{\"EUR\": {\"equals\": 0.10000000000000000001}}";
        on(WEB.withPropertyValues("rowloom.cursor.secret=sixteen-or-more-characters"), () -> {
            assertThat(read(json("/annotated", "{'filter': " + filter + "}"), "$[*].id"))
                    .isEqualTo("[1]");
            assertThat(read(get("/search").param("filter", filter), "$.items[*].id"))
                    .isEqualTo("[1]");
        });
    }

    @Test
    void theQueryStringAndTheBodyShareARequest() {
        on(WEB, () -> {
            String next = read(get("/search?sort=id desc&size=1&fields=id&utm_source=x"), "$.next");
            assertThat(read(json("/search?after=" + next, "{'sort': 'id desc'}"), "$.items[*].id"))
                    .isEqualTo("[2,1]");
            assertThat(read(post("/search"), "$.next")).isEqualTo("null");
            assertThat(read(get("/search?size=1").contentType(MediaType.APPLICATION_FORM_URLENCODED), "$.items[*].id"))
                    .isEqualTo("[1]");
            assertProblem(json("/search?size=1", "{'size': 2}"), "size", "both");
            assertThat(read(json("/search?filter[id][equals]=2", "{'size': 2}"), "$.items[*].id"))
                    .isEqualTo("[2]");
            assertProblem(json("/search?filter[id]=2", "{'filter': {'id': {}}}"), "filter", "both");
            assertProblem(get("/search?Filter=1"), "differs from \"filter\"");
            assertProblem(get("/search?size=1&size=2"), "repeated");
            assertProblem(
                    post("/search")
                            .contentType(MediaType.APPLICATION_FORM_URLENCODED)
                            .content("{}"),
                    "application/json");
            assertProblem(
                    get("/search").with(request -> {
                        request.setQueryString("filter=50%");
                        return request;
                    }),
                    "%25");
            assertProblem(json("/search", "{'filter': "), "not valid JSON");
        });
    }

    @Test
    void theLimitsAndPatternsAreProperties() {
        String like = "{'filter': {'short_name': {'like': '_'}}}";
        on(WEB, () -> assertProblem(json("/search", like), "Patterns are turned off"));
        on(
                WEB.withPropertyValues(
                        "rowloom.allow-like-patterns=true",
                        "rowloom.limits.default-page-size=1",
                        "rowloom.limits.max-body-bytes=50"),
                () -> {
                    assertThat(read(json("/search", like), "$.items[*].id")).isEqualTo("[1]");
                    assertProblem(json("/search", like + " ".repeat(10)), "50 bytes");
                });
        for (Limit limit : Limit.values()) {
            String property =
                    "rowloom.limits." + limit.name().toLowerCase(Locale.ROOT).replace('_', '-');
            Shops.BARE
                    .withPropertyValues(property + "=3")
                    .run(context -> assertThat(Limit.values())
                            .allSatisfy(each -> assertThat(context.getBean(QueryConnection.class)
                                            .limits()
                                            .get(each))
                                    .isEqualTo(each == limit ? 3 : RequestLimits.DEFAULTS.get(each))));
        }
    }

    @Test
    void theApplicationsOwnHandlerWins() {
        on(
                WEB.withUserConfiguration(OwnAdvice.class),
                () -> assertThat(send(get("/search?size=0")).getStatus()).isEqualTo(409));
    }

    @Test
    void aHandlerOfAllExceptionsGetsAllButBadInput() {
        on(WEB.withUserConfiguration(CatchAll.class), () -> {
            assertProblem(get("/search?size=0"), "whole number");
            assertProblem(get("/search?sort=cost"), "no sortable field");
            assertThat(send(get("/nowhere")).getContentAsString()).isEqualTo("caught");
        });
    }

    @Test
    void springDatasPagesAndSortsAreCheckedAndApplied() {
        on(WEB, () -> {
            assertThat(send(get("/paged?page=0&size=2&sort=EUR,desc")).getContentAsString())
                    .isEqualTo("[3, 1] of 3");
            assertProblem(get("/paged?sort=cost"), "no sortable field");
            assertProblem(get("/paged?sort=id desc"), "sort=name,desc");
            assertProblem(get("/paged?page=9999&size=100"), "offset", "100000");
            Select<View> wares = db.selectFrom(WARE).select(WARE.into(View.class));
            Sort byName = Sort.by(Sort.Order.asc("short_name").ignoreCase().nullsLast());
            assertThat(SpringData.page(wares, Pageable.unpaged(byName)).map(View::id))
                    .containsExactly(1, 2, 3);
            assertThat(SpringData.page(wares, PageRequest.of(5, 2)).getTotalElements())
                    .isEqualTo(3);
        });
    }
}
