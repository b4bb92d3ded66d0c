package dev.rowloom.spring.web;

import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.enumOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.Picked;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.spring.Shops;
import dev.rowloom.spring.SpringData;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Search pages on Tomcat: their JSON, and what OpenAPI says of them. */
@SpringBootTest(
        classes = GridEndpointTest.Shop.class,
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "server.address=127.0.0.1",
            "spring.flyway.enabled=false",
            "spring.liquibase.enabled=false",
            Shops.NO_JPA,
            "spring.jackson.property-naming-strategy=SNAKE_CASE"
        })
class GridEndpointTest {

    enum Stock {
        @JsonProperty("in stock")
        THERE,
        @JsonProperty("sold out")
        GONE
    }

    interface Public {}

    interface Staff {}

    static final class Lamp extends Table<Lamp> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr shortName = column("short_name", STRING);
        final Expr<Stock> stock = column("stock", enumOf(Stock.class));
        final NumberExpr<Long> serial = column("serial", BIGINT);
        final NumberExpr<Integer> margin = column("margin", INT);
        final NumberExpr<Integer> baseId = column("base_id", INT.optional());

        Lamp() {
            super("lamp", Lamp::new);
        }

        Lamp base() {
            return belongsTo("base", Lamp::new, base -> base.id.eq(baseId));
        }

        Many<Lamp> variants() {
            return hasMany("variants", Lamp::new, variant -> variant.baseId.eq(id));
        }
    }

    record Base(int id, String shortName) {}

    record Offer(
            int id,
            String shortName,
            Stock stock,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long serial,
            @Nullable Base base,
            List<String> variants) {}

    record Costed(int id, int margin) {}

    record Viewed(
            @JsonView(Public.class) int id,
            @JsonView(Staff.class) String shortName) {}

    record Envelope<P>(P data) {}

    static final Lamp LAMP = new Lamp();

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Shop {

        @Bean
        Projection<Offer> offers() {
            return LAMP.into(Offer.class)
                    .with("base", LAMP.base().into(Base.class))
                    .with("variants", LAMP.variants().list(lamp -> lamp.shortName))
                    .searchableBy("shortName")
                    .facetableBy("stock", "serial", "base.shortName")
                    .sortableBy("id", "base.shortName")
                    .withFilterRule("after_id", INT, LAMP.id::gt);
        }

        @Bean
        SecurityFilterChain open(HttpSecurity http) throws Exception {
            return http.csrf(csrf -> csrf.disable()).build();
        }

        @RestController
        static class Lamps {
            static final Projection<Costed> COSTED = LAMP.into(Costed.class).hiding("margin");
            static final Projection<Viewed> VIEWED =
                    LAMP.into(Viewed.class).searchableBy("shortName").facetableBy("id", "shortName");
            static final Projection<Base> FIRST = LAMP.into(Base.class).hiding("shortName");
            static final Projection<Base> SECOND = LAMP.into(Base.class);

            private final QueryConnection db;
            private final Select<Offer> offers;

            Lamps(QueryConnection db, Projection<Offer> offers) {
                this.db = db;
                this.offers = db.selectFrom(LAMP).select(offers);
            }

            @RequestMapping(
                    path = "/offers",
                    method = {RequestMethod.GET, RequestMethod.POST})
            SearchPage<Offer> offers(SearchRequest request) {
                return offers.search(request).executePage();
            }

            @GetMapping("/picked")
            ResponseEntity<Envelope<SearchPage<Picked<Offer>>>> picked(SearchRequest request) {
                return ResponseEntity.ok(new Envelope<>(offers.search(request).executePickedPage()));
            }

            @GetMapping("/items")
            List<Picked<Offer>> items(SearchRequest request) {
                return offers.search(request).executePickedPage().items();
            }

            @GetMapping("/late")
            void late(SearchRequest request, HttpServletResponse response) throws IOException {
                response.getOutputStream().print("id");
                response.flushBuffer();
                offers.search(request).executeEach(offer -> {});
            }

            @GetMapping("/own")
            String own(SearchRequest request, @RequestParam String q, @RequestParam int page) {
                return q + page + offers.executeSearch(request).items().size();
            }

            @GetMapping("/data")
            String data(Pageable pageable, SearchRequest request) {
                Page<Offer> page = SpringData.page(offers, pageable, request);
                return page.map(Offer::id).getContent() + " of " + page.getTotalElements();
            }

            @PostMapping("/costed")
            Envelope<SearchPage<Picked<Costed>>> costed(SearchRequest request) {
                return new Envelope<>(
                        db.selectFrom(LAMP).select(COSTED).search(request).executePickedPage());
            }

            @JsonView(Public.class)
            @GetMapping("/viewed")
            SearchPage<Viewed> viewed(SearchRequest request) {
                return db.selectFrom(LAMP).select(VIEWED).search(request).executePage();
            }

            @GetMapping("/first")
            SearchPage<Picked<Base>> first(SearchRequest request) {
                return db.selectFrom(LAMP).select(FIRST).search(request).executePickedPage();
            }

            @GetMapping("/either")
            SearchPage<Base> either(SearchRequest request) {
                return db.selectFrom(LAMP).select(SECOND).search(request).executePage();
            }
        }
    }

    @LocalServerPort
    int port;

    @BeforeAll
    static void fill(@Autowired JdbcTemplate jdbc) {
        jdbc.execute("""
                create table lamp (id int primary key, short_name varchar(9) not null, stock varchar(9) not null, serial bigint not null, margin int not null, base_id int);
                insert into lamp values (1, 'Arc', 'THERE', 9007199254740993, 7, null), (2, 'Arc mini', 'GONE', 2, 8, 1), (3, 'Orb', 'THERE', 2, 9, null)""");
    }

    /** Brackets go bare, as a browser sends them. JSON has single quotes here. */
    private String send(String path, @Nullable String body) throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
        if (body != null) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.getOutputStream().write(body.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
        }
        try (InputStream answer =
                connection.getResponseCode() < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new String(answer.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private String get(String path) throws IOException {
        return send(path, null).replace('"', '\'');
    }

    @Test
    void aPageLeavesOutWhatIsAbsent() throws IOException {
        String orb = "{'id':3,'short_name':'Orb','stock':'in stock','serial':'2','base':null,'variants':[]}";

        assertThat(get("/offers?q=orb")).isEqualTo("{'items':[" + orb + "]}");
        assertThat(get("/items?q=orb")).isEqualTo("[" + orb + "]");
        assertThat(get("/offers?q=none&page=1&facets=stock")).isEqualTo("{'items':[],'total':0,'facets':{'stock':[]}}");
        assertThat(get("/picked?filter[stock]=sold+out&fields[]=serial&total=true&facets=stock"))
                .isEqualTo(
                        "{'data':{'items':[{'serial':'2'}],'total':1,'facets':{'stock':[{'value':'in stock','count':2},{'value':'sold out','count':1}]}}}");
        assertThat(get("/offers?size=1&facets=serial"))
                .contains("'next':'", "{'value':'9007199254740993','count':1}")
                .doesNotContain("previous", "total");
    }

    @Test
    void aClientReadsAPageBack() throws IOException {
        String json = send("/either?filter[id]=3", null).replace("short_name", "shortName");

        assertThat(tools.jackson.databind.json.JsonMapper.shared()
                        .readValue(json, new tools.jackson.core.type.TypeReference<SearchPage<Base>>() {}))
                .isEqualTo(new SearchPage<>(
                        List.of(new Base(3, "Orb")),
                        Optional.empty(),
                        Optional.empty(),
                        OptionalLong.empty(),
                        Map.of()));
    }

    @Test
    void theHandlersViewHoldsForTextAndFacets() throws IOException {
        assertThat(get("/viewed?page=3&size=1&filter[id][lessThan]=4&facets=id"))
                .startsWith("{'items':[{'id':3}],'total':3,'facets':{'id':[{'value':1,'count':1}");
        assertThat(get("/viewed?q=orb")).contains("no free-text search");
        assertThat(get("/viewed?facets=short_name")).contains("no facet", "'choices':['id']");
    }

    @Test
    void theBodyAndTheQueryStringShareTheNewKeys() throws IOException {
        assertThat(JsonPath.<List<Integer>>read(send("/offers?page=2&size=1", "{'q': 'arc'}"), "$.items[*].id"))
                .containsExactly(2);
        assertThat(send("/offers?page=2", "{'page': 2}")).contains("page: It is in both");
        assertThat(get("/own?q=zzz&page=0")).isEqualTo("zzz03");
    }

    @Test
    void anExportThatFailsOnceItHasBegunIsBrokenOff() {
        assertThatThrownBy(() -> get("/late?fields=id")).isInstanceOf(IOException.class);
    }

    @Test
    void springDatasPageTakesAFilter() throws IOException {
        assertThat(get("/data?page=0&size=1&sort=id,desc&filter[stock]=THERE")).isEqualTo("[3] of 2");
        assertThat(get("/data?page=1&size=1&sort=-id&q=arc")).isEqualTo("[1] of 2");
        assertThat(get("/data?fields=id")).contains("fields: This endpoint does not take it");
        assertThat(get("/data?size=5000")).contains("size: It is not the size");
    }

    @Test
    void openApiDescribesEachEndpointByItsProjection() throws IOException {
        String text = send("/v3/api-docs", null);
        DocumentContext document = JsonPath.parse(text);
        Function<String, String> schema = path -> JsonPath.parse(document.<Object>read("$.components.schemas" + path))
                .jsonString()
                .replace('"', '\'');
        Function<String, List<String>> parameters =
                path -> document.read("$.paths['" + path + "'].get.parameters[*].name");

        assertThat(text).doesNotContain("margin", "x-rowloom", "asLong");
        assertThat(document.<List<String>>read("$..['$ref']"))
                .allSatisfy(reference -> assertThat(document.<Map<String, Object>>read("$.components.schemas"))
                        .containsKey(reference.replace("#/components/schemas/", "")));
        assertThat(document.<Map<String, Object>>read("$.components.schemas"))
                .doesNotContainKeys("Offer", "Search.Page", "Facet");
        assertThat(parameters.apply("/offers"))
                .containsExactly(
                        "filter",
                        "q",
                        "sort",
                        "after",
                        "before",
                        "size",
                        "page",
                        "total",
                        "facets",
                        "filter[after_id]",
                        "filter[id]",
                        "filter[short_name]",
                        "filter[stock]",
                        "filter[serial]",
                        "filter[base.id]",
                        "filter[base.short_name]",
                        "filter[variants]");
        assertThat(schema.apply("['Search.Offer.PageRequest'].properties.sort.items.enum"))
                .isEqualTo("['id','-id','base.short_name','-base.short_name']");
        assertThat(schema.apply("['Search.Offer.PageRequest'].properties.facets.items.enum"))
                .isEqualTo("['stock','serial','base.short_name']");
        assertThat(document.<Map<String, Object>>read("$.components.schemas['Search.Offer.Filter'].properties")
                        .keySet())
                .containsExactly(
                        "id", "short_name", "stock", "serial", "base", "variants", "after_id", "and", "or", "not");
        assertThat(schema.apply("['Search.Offer.Filter'].properties.variants.properties.some"))
                .contains("Search.filter.string");
        assertThat(schema.apply("['Search.filter.bigint'].properties"))
                .contains("'in':{'type':'array','items':{'type':'integer'")
                .doesNotContain("contains");
        assertThat(schema.apply("['Search.Offer.Item']"))
                .contains(
                        "'serial':{'type':'string'}",
                        "'enum':['in stock','sold out']",
                        "'base':{'type':['object','null']");
        assertThat(schema.apply("['Search.Offer.Item'].required")).isEqualTo("['id','short_name','stock','variants']");
        assertThat(schema.apply("['Search.Offer.Picked']"))
                .contains("short_name")
                .doesNotContain("required");
        assertThat(document.<Object>read("$.paths['/picked'].get.responses.200").toString())
                .contains("data", "Search.Offer.PickedPage");
        assertThat(document.<Object>read("$.paths['/costed'].post.responses.200")
                        .toString())
                .contains("data", "Search.Costed.PickedPage");
        assertThat(document.<Object>read("$.paths['/items'].get.responses.200").toString())
                .contains("array", "Search.Offer.Picked");
        assertThat(schema.apply("['Search.Costed.PickedPageRequest'].properties.fields.items.enum"))
                .isEqualTo("['id']");

        assertThat(parameters.apply("/viewed")).contains("filter[id]").doesNotContain("q", "filter[short_name]");
        assertThat(parameters.apply("/first")).contains("filter[id]", "fields").doesNotContain("filter[short_name]");
        assertThat(parameters.apply("/either")).contains("page", "facets").doesNotContain("filter[id]");
        assertThat(document.<Object>read("$.paths['/either'].get.responses.200").toString())
                .contains("total", "schemas/Base");
        assertThat(document.<Object>read("$.paths['/viewed'].get.responses.200").toString())
                .contains("Search.Viewed.Page");
        assertThat(parameters.apply("/own")).containsOnlyOnce("q", "page");
    }
}
