package dev.rowloom.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Documents, links, paging, negotiation and the errors of reads. */
class JsonApiReadTest extends ServedTest {

    private static final String PROFILE = "https://jsonapi.org/profiles/ethanresnick/cursor-pagination/";

    @Test
    void aWholeDocument() {
        Answer note = get("/api/notes/2?include=folder&fields[folders]=note_count");
        assertThat(note.header("Content-Type")).isEqualTo(JSON_API);
        assertThat(note.headers().allValues("Vary")).contains("Accept");
        assertThat(note.body().replace(url("/api"), "").replace('"', '\'')).isEqualToIgnoringWhitespace("""
                {'data': {'type': 'notes', 'id': '2', 'attributes': {'title': 'Eggs'}, 'relationships': {
                  'folder': {'data': {'type': 'folders', 'id': 'home'}, 'links': {'self': '/notes/2/relationships/folder', 'related': '/notes/2/folder'}},
                  'parent': {'data': {'type': 'notes', 'id': '1'}, 'links': {'self': '/notes/2/relationships/parent', 'related': '/notes/2/parent'}}},
                  'links': {'self': '/notes/2'}},
                 'included': [{'type': 'folders', 'id': 'home', 'attributes': {'note_count': 3}, 'links': {'self': '/folders/home'}}],
                 'links': {'self': '/notes/2?include=folder&fields%5Bfolders%5D=note_count'},
                 'jsonapi': {'version': '1.1'}}""");
    }

    @Test
    void emptyThingsAreNullOrEmptyAndNeverMissing() {
        assertThat(get("/api/notes/4/folder").body()).startsWith("{\"data\":null,");
        assertThat(get("/api/notes/4/relationships/folder").body()).startsWith("{\"data\":null,");
        assertThat(get("/api/folders/work/notes").body()).startsWith("{\"data\":[],");
        assertThat(get("/api/notes/4?include=").body()).contains("\"included\":[]");
        assertThat(get("/api/notes/4").body()).doesNotContain("included");
        assertThat(get("/api/notes/4?fields[notes]=").<Map<String, Object>>at("$.data"))
                .containsOnlyKeys("type", "id", "links");
        assertThat(get("/api/folders/home").<Map<String, Object>>at("$.data.relationships.notes"))
                .containsOnlyKeys("links");
    }

    @Test
    void everyLinkAnswers() {
        Answer folders = get("/api/folders?include=notes.parent&page[number]=1");
        List<String> links = folders.<List<String>>at("$..links.*").stream()
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        assertThat(links)
                .hasSizeGreaterThan(20)
                .anyMatch(link -> link.endsWith("/folders/gr%C3%B6%C3%9Fe%20%26%20mehr%3F/notes"));
        assertThat(links).allSatisfy(link -> assertThat(get(link).status()).isEqualTo(200));
    }

    @Test
    void anIncludeThatIsCutSaysWhereTheRestIs() {
        Answer home = get("/api/folders/home?include=notes");
        assertThat(home.<List<String>>at("$.data.relationships.notes.data[*].id"))
                .containsExactly("1", "2");
        Answer rest = get(home.at("$.data.relationships.notes.links.next"));
        assertThat(rest.<List<Map<String, Object>>>at("$.data")).containsExactly(Map.of("type", "notes", "id", "3"));
        assertThat(rest.<String>at("$.links.related")).endsWith("/api/folders/home/notes");
        assertThat(get("/api/folders/work?include=notes").<Map<String, Object>>at("$.data.relationships.notes.links"))
                .containsEntry("next", null)
                .containsEntry("prev", null);
    }

    @Test
    void cursorLinksAreAlwaysPresentAndKeepTheRequest() {
        Answer first = get(
                "/api/notes?sort=-title&page[size]=2&filter[title][notIn]=Idea,a%26b+c&fields[notes]=title&actAs=me");
        assertThat(first.ids()).containsExactly("3", "1");
        assertThat(first.<Map<String, Object>>at("$.links")).containsEntry("prev", null);
        Answer second = get(first.at("$.links.next"));
        assertThat(second.ids()).containsExactly("2");
        assertThat(second.<Map<String, Object>>at("$.links")).containsEntry("next", null);
        assertThat(second.<String>at("$.links.self")).contains("actAs=me", "Idea,a%26b%20c");
        assertThat(get(second.at("$.links.prev")).<Object>at("$.data")).isEqualTo(first.at("$.data"));
        assertThat(get(second.at("$.links.first")).body()).isEqualTo(first.body());
    }

    @Test
    void numberedPages() {
        Answer page = get("/api/notes?page%5Bnumber%5D=2&page%5Bsize%5D=1");
        assertThat(page.<Object>at("$.meta.pagination"))
                .hasToString("{page=2, pageSize=1, pageCount=4, total=4, hasMore=true}");
        assertThat(Stream.of("first", "prev", "self", "next", "last")
                        .map(link -> get(page.at("$.links." + link)).ids().get(0)))
                .containsExactly("1", "1", "2", "3", "4");
    }

    @Test
    void theErrorsOfTheCursorProfile() {
        Answer large = get("/api/folders?page[size]=51").isError(400, "400 page[size]");
        assertThat(large.<String>at("$.errors[0].links.type")).isEqualTo(PROFILE + "max-size-exceeded");
        assertThat(large.<Integer>at("$.errors[0].meta.page.maxSize")).isEqualTo(50);
        assertThat(get("/api/notes?page[after]=a&page[before]=b").<String>at("$.errors[0].links.type"))
                .isEqualTo(PROFILE + "range-pagination-not-supported");
        jdbc.execute(
                "alter table note alter column title varchar(3000); update note set title = repeat('A', 3000) where id = 1");
        assertThat(get("/api/notes?sort=title&page[size]=1")
                        .isError(400, "400 sort")
                        .<String>at("$.errors[0].links.type"))
                .isEqualTo(PROFILE + "unsupported-sort");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            /api/notes?include=owner 400 '400 include'
            /api/notes?sort=owner 400 '400 sort'
            /api/notes?filter[owner]=bob 400 '400 filter[owner]'
            /api/notes?fields[notes]=owner 400 '400 fields[notes]'
            /api/notes?page[after]=x 400 '400 page[after]'
            /api/notes?limit=1 400 '400 limit'
            /api/notes?apiKey=1 400 '400 apiKey'
            /api/notes/1?sort=title 400 '400 sort'
            /api/notes/1/relationships/folder?include=notes 400 '400 include'
            /api/notes/9 404 404
            /api/notes/x/folder 404 404
            /api/notes/9/relationships/folder 404 404
            /api/notes/1/relationships/title 404 404
            /api/shelves 404 404
            /api/notes?actAs=teapot 429 429
            """)
    void errors(String path, int status, String error) {
        get(path).isError(status, error);
    }

    @Test
    void aFailureShowsNoSqlAndNoDriversMessage() {
        assertThat(get("/api/notes?fields[notes]=broken").isError(500, "500").body())
                .doesNotContainIgnoringCase("no_such_function", "select");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Accept       | application/vnd.api+json                                                 | 200
            Accept       | */*                                                                      | 200
            Accept       | text/html, *; q=.2                                                       | 200
            Accept       | application/vnd.api+json;profile="https://example.com/a,b"; q=0.9        | 200
            Accept       | application/vnd.api+json;version=2, application/vnd.api+json             | 200
            Accept       | application/vnd.api+json;version=2                                       | 406
            Accept       | Application/VND.API+JSON;charset=utf-8, */*                              | 406
            Accept       | application/vnd.api+json;ext="https://jsonapi.org/ext/atomic"            | 406
            Accept       | application/vnd.api+json;q=0                                             | 406
            Content-Type | application/vnd.api+json;profile="https://example.com/a"                 | 200
            Content-Type | application/vnd.api+json;charset=utf-8                                   | 415
            Content-Type | application/vnd.api+json;ext="https://jsonapi.org/ext/atomic"            | 415
            """)
    void negotiation(String header, String value, int status) {
        Answer answer = send("ann", "GET", "/api/notes/1", null, header, value);
        assertThat(answer.status()).isEqualTo(status);
        assertThat(answer.header("Content-Type")).isEqualTo(JSON_API);
        if (status != 200) {
            answer.isError(status, status + " " + header);
        }
    }

    @Test
    void theProfileIsNamedToAClientThatAsksForIt() {
        String withProfile = JSON_API + ";profile=\"" + PROFILE + "\"";
        assertThat(send("ann", "GET", "/api/notes", null, "Accept", withProfile).header("Content-Type"))
                .isEqualTo(withProfile);
    }

    @Test
    void methods() {
        assertThat(send("ann", "PUT", "/api/notes/1", "{}").isError(405, "405").header("Allow"))
                .isEqualTo("GET, HEAD, PATCH, DELETE");
        Answer head = send("ann", "HEAD", "/api/notes/1", null);
        assertThat(head.status()).isEqualTo(200);
        assertThat(head.body()).isEmpty();
    }

    @Test
    void theApplicationsOwnRoutesInterceptorsAndSettingsStillApply() throws IOException {
        assertThat(get("/api/folders/summary").body()).isEqualTo("own");
        assertThat(get("/api/folders").header("X-Intercepted")).isEqualTo("yes");
        assertThat(get("/elsewhere").header("Content-Type")).doesNotContain(JSON_API);
        assertThat(rawGet("/api/folders?filter[id]=a|b")).startsWith("HTTP/1.1 200");
        assertThat(rawGet("/api/folders?filter[id]=%zz")).startsWith("HTTP/1.1 400");
        assertThat(rawGet("/api/folders?=1")).matches("(?s)HTTP/1.1 [24]00.*");
    }

    /** Java's client would refuse these characters. */
    private String rawGet(String target) throws IOException {
        try (java.net.Socket socket = new java.net.Socket(java.net.InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write(("GET " + target + " HTTP/1.0\r\n\r\n").getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
