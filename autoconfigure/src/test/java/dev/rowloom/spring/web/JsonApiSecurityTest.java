package dev.rowloom.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A scope with Spring Security and two users. */
class JsonApiSecurityTest extends ServedTest {

    private Answer bob(String path) {
        return send("bob", "GET", path, null);
    }

    @Test
    void listsSingleReadsAndCounts() {
        assertThat(get("/api/notes").ids()).containsExactly("1", "2", "3", "4");
        assertThat(bob("/api/notes").ids()).containsExactly("5", "6");
        assertThat(bob("/api/notes?page[number]=1&page[size]=1").<Integer>at("$.meta.pagination.total"))
                .isEqualTo(2);
        assertThat(bob("/api/folders/home").<Integer>at("$.data.attributes.note_count"))
                .isEqualTo(1);
        assertThat(bob("/api/notes/1").isError(404, "404").body())
                .isEqualTo(bob("/api/notes/99").body());
        assertThat(bob(get("/api/notes?page[size]=1").at("$.links.next")).ids()).containsExactly("5");
    }

    @Test
    void includesLinkageAndFilters() {
        Answer home = bob("/api/folders/home?include=notes.parent");
        assertThat(home.<List<String>>at("$.included[*].id")).containsExactly("6");
        assertThat(home.<Object>at("$.included[0].relationships.parent.data")).isNull();
        assertThat(bob("/api/folders/home/relationships/notes").ids()).containsExactly("6");
        assertThat(bob("/api/notes/6/relationships/parent").<Object>at("$.data"))
                .isNull();
        assertThat(bob("/api/notes/6/parent").<Object>at("$.data")).isNull();
        bob("/api/notes/1/folder").isError(404, "404");
        assertThat(bob("/api/folders?filter[notes.title]=Milk").ids()).isEmpty();
        assertThat(bob("/api/notes?filter[parent.title]=Milk").ids()).isEmpty();
        assertThat(get("/api/notes?filter[parent.title]=Milk").ids()).containsExactly("2");
    }

    @Test
    void writes() {
        String everything = "select concat(title, folder_name, parent_id) from note order by id";
        List<String> before = column(everything);
        send("bob", "PATCH", "/api/notes/4", "{'data': {'type': 'notes', 'id': '4', 'attributes': {'title': 'Mine'}}}")
                .isError(404, "404");
        send("bob", "DELETE", "/api/notes/4", null).isError(404, "404");
        send("bob", "PATCH", "/api/notes/5/relationships/parent", "{'data': {'type': 'notes', 'id': '4'}}")
                .isError(404, "404 /data");
        send("bob", "POST", "/api/folders/work/relationships/notes", "{'data': [{'type': 'notes', 'id': '4'}]}")
                .isError(404, "404 /data/0");
        assertThat(send(
                                "bob",
                                "PATCH",
                                "/api/folders/home/relationships/notes",
                                "{'data': [{'type': 'notes', 'id': '6'}]}")
                        .status())
                .isEqualTo(204);
        assertThat(column(everything)).isEqualTo(before);
    }

    @Test
    void aVisitorSeesNoNoteAndSecuritysOwnRefusalsGetThrough() {
        assertThat(send(null, "GET", "/api/notes", null).status()).isEqualTo(401);
        assertThat(send(null, "GET", "/api/folders?include=notes", null).<List<Object>>at("$.included"))
                .isEmpty();
        assertThat(get("/api/folders?actAs=root").status()).isEqualTo(403);
        assertThat(send(null, "GET", "/api/folders?actAs=root", null).status()).isEqualTo(401);
    }
}
