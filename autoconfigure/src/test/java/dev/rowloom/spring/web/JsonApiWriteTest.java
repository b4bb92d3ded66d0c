package dev.rowloom.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The statuses and pointers of writes. */
class JsonApiWriteTest extends ServedTest {

    private static final String FOLDERS = "select folder_name from note order by id";

    private Answer write(String method, String path, String data) {
        return send("ann", method, path, "{'data': " + data + "}");
    }

    @Test
    void createUpdateAndDelete() {
        Answer created = write("POST", "/api/notes?include=folder", """
                {'type': 'notes', 'lid': 'a', 'meta': {}, 'other': 1, 'attributes': {'title': '<b>Tea</b>', 'stats': 1, '@context': 2},
                 'relationships': {'folder': {'data': {'type': 'folders', 'id': 'work'}, 'meta': {}}}}""");
        assertThat(created.status()).isEqualTo(201);
        assertThat(created.header("Location"))
                .isEqualTo(url("/api/notes/7"))
                .isEqualTo(created.at("$.data.links.self"));
        assertThat(created.<String>at("$.included[0].id")).isEqualTo("work");
        assertThat(column("select concat(owner, title, folder_name) from note where id = 7"))
                .containsExactly("ann<b>Tea</b>work");

        Answer updated = write(
                "PATCH", "/api/notes/7", "{'type': 'notes', 'id': '7', 'relationships': {'folder': {'data': null}}}");
        assertThat(updated.<String>at("$.data.attributes.title")).isEqualTo("<b>Tea</b>");
        assertThat(updated.<Object>at("$.data.relationships.folder.data")).isNull();
        assertThat(write("PATCH", "/api/notes/7", "{'type': 'notes', 'id': '7'}")
                        .status())
                .isEqualTo(200);

        Answer deleted = send("ann", "DELETE", "/api/notes/7", null);
        assertThat(deleted.status()).isEqualTo(204);
        assertThat(deleted.body()).isEmpty();
        send("ann", "DELETE", "/api/notes/7", null).isError(404, "404");
        send("ann", "DELETE", "/api/notes/1", null).isError(409, "409");
    }

    @Test
    void eachTypeIsReadAsItIsWrittenAndFiltered() {
        String attributes =
                "'due':'2030-01-31T09:00:00','weight':0.00000000000000000007,'mood':'LOUD','cost':250,'icon':'AQI=','extra':{'a':[1.5,null,'é']}";
        Answer note = write(
                "PATCH",
                "/api/notes/1?fields[notes]=due,weight,mood,cost,icon,extra,stats",
                "{'type': 'notes', 'id': '1', 'attributes': {" + attributes + "}}");
        assertThat(note.body().replace('"', '\''))
                .contains("'attributes':{" + attributes + ",'stats':{'titleLength':4}}");
        assertThat(column("select mood from note where id = 1")).containsExactly("loud");
        assertThat(
                        get("/api/notes?filter[mood]=LOUD&filter[cost]=250&filter[due]=2030-01-31T09:00:00&filter[weight]=7e-20")
                                .ids())
                .containsExactly("1");
    }

    @Test
    void validationErrorsComeTogether() {
        write(
                        "POST",
                        "/api/notes",
                        "{'type': 'notes', 'attributes': {'mood': 'loud', 'due': '31.1.2030', 'owner': 'bob'}}")
                .isError(
                        422,
                        "422 /data/attributes/mood",
                        "422 /data/attributes/due",
                        "422 /data/attributes/owner",
                        "422 /data/attributes");
        write(
                        "POST",
                        "/api/notes",
                        "{'type': 'notes', 'relationships': {'folder': {'data': {'type': 'folders', 'id': 'x'}}}}")
                .isError(400, "404 /data/relationships/folder/data", "422 /data");
        assertThat(column("select count(*) from note")).containsExactly("6");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            POST  | /notes   | null                                                        | 400 /data
            POST  | /notes   | [{'type': 'notes'}]                                         | 400 /data
            POST  | /notes   | {'attributes': {}}                                          | 400 /data
            POST  | /notes   | {'type': 'folders'}                                         | 409 /data/type
            POST  | /notes   | {'type': 'notes', 'attributes': []}                         | 400 /data/attributes
            POST  | /notes   | {'type': 'notes', 'id': '9', 'attributes': {'title': 'T'}}  | 403 /data/id
            POST  | /notes   | {'type': 'notes', 'attributes': {'title': 'Milk'}}          | 409 /data/attributes/title
            POST  | /notes   | {'type': 'notes', 'attributes': {'title': 'Twenty-one characters'}} | 422 /data/attributes/title
            POST  | /notes   | {'type': 'notes', 'relationships': {'folder': {}}}          | 400 /data/relationships/folder
            POST  | /notes   | {'type': 'notes', 'type': 'notes'}                          | 400
            POST  | /notes   | {'type': 'notes',}                                          | 400
            POST  | /folders | {'type': 'folders', 'id': 'new'}                            | 403
            PATCH | /notes/1 | {'type': 'notes'}                                           | 400 /data
            PATCH | /notes/1 | {'type': 'notes', 'id': 1}                                  | 400 /data/id
            PATCH | /notes/1 | {'type': 'notes', 'id': '2'}                                | 409 /data/id
            PATCH | /notes/9 | {'type': 'notes', 'id': '9'}                                | 404
            PATCH | /notes/1/relationships/folder | []                                     | 400 /data
            PATCH | /notes/1/relationships/folder | {'type': 'folders'}                    | 400 /data
            PATCH | /notes/1/relationships/folder | {'type': 'folders', 'id': 'x'}         | 404 /data
            PATCH | /notes/1/relationships/folder | {'type': 'notes', 'id': '2'}           | 409 /data/type
            POST  | /notes/1/relationships/folder | []                                     | 405
            POST  | /folders/work/relationships/notes | null                               | 400 /data
            POST  | /folders/work/relationships/notes?include=notes | []                   | 400 include
            POST  | /folders/work/relationships/notes | [{'type': 'notes', 'id': '1'}, {'type': 'notes', 'id': '9'}] | 404 /data/1
            """)
    void refusals(String method, String path, String data, String error) {
        List<String> before = column(FOLDERS);
        write(method, "/api" + path, data).isError(Integer.parseInt(error.substring(0, 3)), error);
        assertThat(column(FOLDERS)).isEqualTo(before);
    }

    @Test
    void aBodyMustBeAJsonApiDocument() {
        send("ann", "POST", "/api/notes", "").isError(400, "400 ");
        send("ann", "POST", "/api/notes", "{'title': 'Tea'}").isError(400, "400 ");
        for (String type : List.of(
                "application/json", "application/x-www-form-urlencoded", "text/plain", JSON_API + "; charset=UTF-8")) {
            send("ann", "POST", "/api/notes", "{'data': {'type': 'notes'}}", "Content-Type", type)
                    .isError(415, "415 Content-Type");
        }
    }

    @Test
    void anIncludedPageThatIsSentBackRemovesNothing() {
        String work = "/api/folders/work";
        String notes = "[{'type': 'notes', 'id': '1'}, {'type': 'notes', 'id': '2'}, {'type': 'notes', 'id': '3'}]";
        assertThat(write("POST", work + "/relationships/notes", notes).status()).isEqualTo(204);
        List<?> before = column(FOLDERS);
        String page = "{'type': 'folders', 'id': 'work', 'relationships': {'notes': {'data': [%s]%s}}}";
        String both = "{'type': 'notes', 'id': '1'}, {'type': 'notes', 'id': '2'}";
        String more = ", 'links': {'next': '/api/folders/work/relationships/notes?page[number]=2'}";

        assertThat(write("PATCH", work, page.formatted(both, more)).status()).isEqualTo(200);
        assertThat(write("PATCH", work, page.formatted(both, "")).status()).isEqualTo(409);
        assertThat(write("PATCH", work, page.formatted("{'type': 'notes', 'id': '1'}", more))
                        .status())
                .isEqualTo(409);
        assertThat(column(FOLDERS)).isEqualTo(before);
    }

    @Test
    void relationshipsAreReplacedAddedToAndRemovedFrom() {
        String work = "/api/folders/work/relationships/notes";
        assertThat(write("POST", work, "[{'type': 'notes', 'id': '4'}, {'type': 'notes', 'id': '3'}]")
                        .status())
                .isEqualTo(204);
        assertThat(write("DELETE", work, "[{'type': 'notes', 'id': '3'}, {'type': 'notes', 'id': '1'}]")
                        .status())
                .isEqualTo(204);
        assertThat(column(FOLDERS)).containsExactly("home", "home", null, "work", "work", "home");
        assertThat(write("PATCH", work, "[{'type': 'notes', 'id': '2'}]").status())
                .isEqualTo(204);
        assertThat(write("PATCH", "/api/notes/1/relationships/folder", "null").status())
                .isEqualTo(204);
        assertThat(column(FOLDERS)).containsExactly(null, "work", null, null, "work", "home");
    }
}
