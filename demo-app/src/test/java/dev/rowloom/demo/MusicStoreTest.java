package dev.rowloom.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.jdbc.core.JdbcTemplate;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT, properties = "rowloom.logging.sql=true")
@ExtendWith(OutputCaptureExtension.class)
class MusicStoreTest {

    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @LocalServerPort
    int port;

    private HttpResponse<String> get(String path) throws Exception {
        return HTTP.send(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    private Object json(String path, String jsonPath) throws Exception {
        return JsonPath.read(get(path).body(), jsonPath);
    }

    @Test
    void aTrackComesWithItsAlbumArtistAndGenreFromOneStatement(CapturedOutput log) throws Exception {
        assertThat(get("/tracks/2").body()).isEqualTo("""
                {"id":2,"name":"Cartesian Nights","composer":"The Outer Joins","unitPrice":1.29,\
                "album":{"id":1,"title":"Nothing Left Behind","artist":{"id":1,"name":"The Outer Joins"}},\
                "genre":{"id":1,"name":"Rock"}}""");
        assertThat(log.getOut())
                .containsOnlyOnce("Query \"")
                .contains("track.byId", "/*route='%2Ftracks%2F%7Bid%7D'*/");
        assertThat(json("/actuator/metrics/rowloom.query", "$.availableTags[?(@.tag == 'name')].values[*]")
                        .toString())
                .contains("track.byId");
        assertThat(get("/tracks/8").body()).endsWith("\"album\":null,\"genre\":null}");
    }

    @Test
    void anArtistComesWithAlbumsAndTracksFromOneStatement(CapturedOutput log) throws Exception {
        assertThat(get("/artists/2").body()).isEqualTo("""
        {"id":2,"name":"Warp and Weft","albums":[{"id":2,"title":"Loose Threads","trackCount":2,"tracks":[\
        {"id":4,"name":"Shuttle Song","milliseconds":163000},{"id":5,"name":"Selvedge","milliseconds":305000}]}]}""");
        assertThat(log.getOut()).containsOnlyOnce("Query \"artist.byId");
    }

    private HttpResponse<String> search(String json) throws Exception {
        return HTTP.send(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/tracks/search"))
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(json))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void theReadmesSearchGivesWhatTheReadmeShows(CapturedOutput log) throws Exception {
        String readme = Files.readString(java.nio.file.Path.of("../README.md"));
        Matcher example = Pattern.compile("(?s)curl -g 'http://[^/]+(.*?)'.*?```json(.*?)```")
                .matcher(readme);
        assertThat(example.find()).isTrue();

        assertThat(get(example.group(1)).body()).isEqualToIgnoringWhitespace(example.group(2));
        assertThat(log.getOut().split("Query \"", -1)).hasSize(1 + 3);
        assertThat(log.getOut()).doesNotContain("genre");
    }

    @Test
    void anExportHasEveryMatchAndNoFormula(@Autowired JdbcTemplate jdbc) throws Exception {
        List<String> names = List.of("=1+1", "+x", "-x", "@x", "\tx", " =x", "＝x", "a=b", "é, \"a\"\nb");
        for (String name : names) {
            jdbc.update(
                    "insert into track (track_id, name, milliseconds, unit_price) values (?, ?, -1, 1)",
                    9000 + names.indexOf(name),
                    name);
        }
        try {
            HttpResponse<String> file =
                    get("/catalogue/export?filter[id][greaterOrEqual]=9000&fields=milliseconds,name,album&size=1");

            assertThat(file.headers().firstValue("Content-Disposition"))
                    .contains("attachment; filename=\"listing.csv\"");
            assertThat(file.body().split("\r\n", -1))
                    .containsExactly(
                            "name,album,milliseconds",
                            "\"'=1+1\",,-1",
                            "\"'+x\",,-1",
                            "\"'-x\",,-1",
                            "\"'@x\",,-1",
                            "\"'\tx\",,-1",
                            "\"' =x\",,-1",
                            "\"'＝x\",,-1",
                            "a=b,,-1",
                            "\"é, \"\"a\"\"\nb\",,-1",
                            "");
        } finally {
            jdbc.update("delete from track where track_id >= 9000");
        }
        assertThat(get("/catalogue/export?q=no+such+track&fields=id,name").body())
                .isEqualTo("id,name\r\n");
        assertThat(get("/catalogue/export?sort=nothing").statusCode()).isEqualTo(400);
    }

    @Test
    void theLanguagePagesRequestRunsAndItsErrorIsTheRealOne() throws Exception {
        List<String> examples = Pattern.compile("(?s)```json(.*?)```")
                .matcher(Files.readString(java.nio.file.Path.of("../docs/filters.md")))
                .results()
                .map(example -> example.group(1))
                .toList();
        assertThat(JsonPath.<List<Integer>>read(search(examples.get(0)).body(), "$.items[*].id"))
                .containsExactly(4, 5);
        String refusal = search("{\"filter\": {\"album\": {\"Title\": {}}}}").body();
        assertThat(JsonPath.<Map<String, Object>>read(refusal, "$"))
                .containsAllEntriesOf(JsonPath.read(examples.get(1), "$"));
    }

    @Test
    void aBadSearchIsAProblemDetail() throws Exception {
        HttpResponse<String> response = search("{\"filter\": {\"id\": {\"equals\": 7.5}}}");
        assertThat(response.statusCode()).isEqualTo(400);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
        assertThat(response.body()).contains("filter.id.equals", "whole number").doesNotContain("7.5");
    }

    @ParameterizedTest
    @CsvSource({
        "/tracks/999, 404",
        "/tracks/-1, 404",
        "/artists/999, 404",
        "/tracks/search?sort=name%20desc&size=2, 200",
        "/tracks/search?sort=milliseconds, 400",
        "/tracks/search?after=nonsense, 400",
        "/tracks/two, 400",
        "/tracks/0x2, 400",
        "/tracks/0%202, 400",
        "/tracks/99999999999, 400",
        "/tracks?minMinutes=x, 400",
        "/tracks?minMinutes=, 200",
        "/actuator/health, 200",
        "/actuator/env, 404"
    })
    void statuses(String path, int status) throws Exception {
        assertThat(get(path).statusCode()).isEqualTo(status);
    }

    @Test
    void theFragmentBeanFiltersOrIsSkipped() throws Exception {
        assertThat(json("/tracks?minMinutes=7", "$[*].id")).isEqualTo(List.of(2, 6));
        assertThat(json("/tracks", "$.length()")).isEqualTo(20);
    }

    @Test
    void employeesHaveTheirManagersTwoDeep() throws Exception {
        assertThat(json("/employees", "$[0]"))
                .hasToString("{id=1, name={firstName=Olive, lastName=Owner}, manager=null}");
        assertThat(json("/employees", "$[1].manager.manager")).isNull();
        assertThat(json("/employees", "$[2].manager"))
                .hasToString(
                        "{id=2, name={firstName=Max, lastName=Manager}, manager={id=1, name={firstName=Olive, lastName=Owner}}}");
    }

    @Test
    void aDatabaseThatIsNamedGetsNoTables() {
        try (var named = new SpringApplicationBuilder(MusicStoreApplication.class)
                .web(WebApplicationType.NONE)
                .run("--spring.datasource.url=jdbc:h2:mem:named")) {
            assertThat(named.getBean(JdbcTemplate.class).queryForList("show tables"))
                    .isEmpty();
        }
    }
}
