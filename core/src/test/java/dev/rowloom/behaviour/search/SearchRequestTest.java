package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.json;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The forms in which a request arrives, and each limit at its very edge. */
class SearchRequestTest {
    private static final Many<Item> BELOW = Relations.hasMany(ITEM, "below", ITEM, child -> child.a.eq(ITEM.id));
    private static final Projection<?> SHOWN = fields().with("id", ITEM.id)
            .with("next", fields().with("id", ITEM.next().id))
            .with("below", BELOW.list(child -> child.id))
            .with("opens", param(LocalTime.NOON))
            .with("price", param(BigDecimal.ONE))
            .withFilterRule("plain", INT, ITEM.a::eq)
            .withFilterRule("counted", BIGINT, BELOW.count()::eq);

    private static void filter(Limit limit, int most, String filter) {
        QueryConnection.builder(Dialect.POSTGRESQL)
                .limits(RequestLimits.DEFAULTS.with(limit, most))
                .build()
                .dynamicConditionFor(SHOWN)
                .withJson(json(filter));
    }

    private static void assertNeeds(Limit limit, int least, String filter) {
        filter(limit, least, filter);
        assertThatThrownBy(() -> filter(limit, least - 1, filter))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining(" " + (least - 1) + " ");
    }

    @Test
    void eachKindOfNestingIsALevel() {
        assertNeeds(Limit.MAX_DEPTH, 2, "{'next': {'id': {'in': [1]}}}");
        assertNeeds(Limit.MAX_DEPTH, 2, "{'below': {'some': {'in': [1]}}}");
        assertNeeds(Limit.MAX_DEPTH, 4, "{'or': [{'and': [{'or': [{'id': {'in': [1]}}]}]}]}");
    }

    @Test
    void listsRulesAndOperandsAreCounted() {
        assertNeeds(Limit.MAX_LIST_CONDITIONS, 2, "{'below': {'some': {'equals': 1}, 'none': {'equals': 2}}}");
        assertNeeds(Limit.MAX_LIST_CONDITIONS, 2, "{'plain': 1, 'counted': 1, 'not': {'counted': 2, 'plain': 2}}");
        assertNeeds(Limit.MAX_CONDITIONS, 2, "{'plain': 1, 'counted': 1}");
        assertNeeds(Limit.MAX_VALUES, 3, "{'id': {'in': [1, 2, 3]}}");
        assertNeeds(Limit.MAX_VALUES, 2, "{'id': {'greaterThan': 1, 'lessThan': 3}}");
    }

    @Test
    void anOperatorWithItsJavaNameIsPointedToItsOwn() {
        assertThatThrownBy(() -> filter(Limit.MAX_DEPTH, 9, "{'id': {'ge': 1}}"))
                .hasMessageContaining("Write \"greaterOrEqual\"");
    }

    @Test
    void aSortIsBoundedAndPrefersTheExactName() {
        Select<?> query = QueryConnection.offline(Dialect.POSTGRESQL)
                .selectFrom(ITEM)
                .select(fields().with("name", ITEM.a).with("Name", ITEM.b));

        assertThat(query.orderByFromString("Name").toSql().text()).containsPattern("order by (item.b|\"?Name)");
        assertThatThrownBy(() ->
                        query.orderByFromString("name" + " ".repeat(10_000)).toSql())
                .hasMessageContaining("10000 characters");
    }

    @Test
    void aDecimalHasTheDigitsThatEveryEngineCanCompare() {
        filter(Limit.MAX_DEPTH, 9, "{'price': {'equals': '" + "9".repeat(27) + "." + "9".repeat(38) + "'}}");
        for (String number : List.of("9".repeat(28) + "." + "9".repeat(38), "0." + "9".repeat(39), "1e65")) {
            assertThatThrownBy(() -> filter(Limit.MAX_DEPTH, 9, "{'price': {'equals': '" + number + "'}}"))
                    .hasMessageContaining("65 digits");
        }
    }

    @Test
    void anUnknownOperatorIsAnsweredWithThoseOfTheField() {
        assertThatThrownBy(() -> filter(Limit.MAX_DEPTH, 9, "{'id': {'wibble': 1}}"))
                .hasMessageContaining("greaterThan")
                .hasMessageNotContaining("startsWith");
    }

    @Test
    void aTimeHasNineDecimalsAtMost() {
        filter(Limit.MAX_DEPTH, 9, "{'opens': {'equals': '12:00:00.123456789'}}");
        assertThatThrownBy(() -> filter(Limit.MAX_DEPTH, 9, "{'opens': {'equals': '12:00:00.0000000001'}}"))
                .hasMessageContaining("a time such as");
    }

    @Test
    void aBodyIsDecodedByItsMarkAndCountedToTheByte() throws IOException {
        String body = json("{'sort': 'é'}");
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16BE, StandardCharsets.UTF_16LE)) {
            byte[] bytes = ("\uFEFF" + body).getBytes(charset);

            assertThat(read(bytes, bytes.length).sort()).contains("é");
            assertInvalid(() -> read(bytes, bytes.length - 1), "", (bytes.length - 1) + " bytes");
        }
    }

    private static SearchRequest read(byte[] body, int mostBytes) throws IOException {
        return SearchRequest.fromJson(
                new ByteArrayInputStream(body), RequestLimits.DEFAULTS.with(Limit.MAX_BODY_BYTES, mostBytes));
    }

    @Test
    void parametersLoseNothing() {
        SearchRequest request = parameters(
                99,
                Map.of(
                        "sort",
                        List.of("a", " ", "b desc"),
                        "fields",
                        List.of("a", "b"),
                        "size",
                        List.of("3"),
                        "after",
                        List.of(""),
                        "filter",
                        List.of(json("{'a': null}")),
                        "utm",
                        List.of("x")));

        assertThat(request.sort()).contains("a,b desc");
        assertThat(request.fields()).containsExactly("a", "b");
        assertThat(request.size()).contains(3);
        assertThat(request.after()).isEmpty();
        assertThat(request.filter()).containsOnlyKeys("a");
        assertThat(SearchRequest.fromValues(Map.of("before", " ")).before()).isEmpty();
        assertInvalid(() -> parameters(99, Map.of("size", List.of("1", "2"))), "size", "repeated");
        assertInvalid(() -> parameters(99, Map.of("size[a]", List.of("1"))), "size[a]", "one parameter");
        assertInvalid(() -> parameters(99, Map.of("filters", List.of("{}"))), "filters", "filter");
        assertThatThrownBy(() -> parameters(5, Map.of("sort", List.of("abc"), "fields", List.of("abc"))))
                .hasMessageContaining("5 bytes");
    }

    private static SearchRequest parameters(int mostBytes, Map<String, List<String>> given) {
        return SearchRequest.fromParameters(given, RequestLimits.DEFAULTS.with(Limit.MAX_BODY_BYTES, mostBytes));
    }

    @OnEveryEngine
    void aNamingRenamesAndHidesFields(Database database) {
        record Row(int id, String name, Integer a) {}
        items(database, "1, 'x', 5, 5", "2, 'y', 5, 5");
        Select<Row> rows = database.builder()
                .fieldNaming((type, component) -> component.equals("a") ? null : "the_" + component)
                .build()
                .selectFrom(ITEM)
                .select(ITEM.into(Row.class));

        assertThat(rows.executeSearch(request("{'filter': {'the_id': {'equals': 2}}}"))
                        .items())
                .containsExactly(Map.of("the_id", 2, "the_name", "y"));
        assertInvalid(
                () -> rows.executeSearch(request("{'filter': {'a': {'equals': 5}}}")), "filter.a", "the_id, the_name");
    }
}
