package dev.rowloom.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What springdoc's document says of resources and searches. */
class OpenApiTest extends ServedTest {

    private static final String NOTES = "$.paths['/api/notes'].get.parameters";

    @Test
    void routesHaveOnlyTheMethodsThatAreAllowed() {
        Map<String, Map<String, Object>> paths = get("/v3/api-docs").at("$.paths");
        assertThat(paths.get("/api/notes")).containsOnlyKeys("get", "post");
        assertThat(paths.get("/api/notes/{id}")).containsOnlyKeys("get", "patch", "delete");
        assertThat(paths.get("/api/notes/{id}/folder")).containsOnlyKeys("get");
        assertThat(paths.get("/api/notes/{id}/relationships/folder")).containsOnlyKeys("get", "patch");
        assertThat(paths.get("/api/folders")).containsOnlyKeys("get");
        assertThat(paths.get("/api/folders/{id}/relationships/notes"))
                .containsOnlyKeys("get", "patch", "post", "delete");
    }

    @Test
    void fieldsSortsAndFilters() {
        Answer document = get("/v3/api-docs");
        assertThat(document.body()).doesNotContain("owner", "x-rowloom");
        assertThat(document.<List<String>>at(NOTES + "[*].name"))
                .contains(
                        "include",
                        "fields[notes]",
                        "fields[folders]",
                        "filter[title]",
                        "filter[folder]",
                        "page[size]",
                        "page[after]")
                .doesNotContain("filter[stats]", "filter[broken]");
        assertThat(document.<List<String>>at(NOTES + "[?(@.name == 'sort')].schema.items.enum[*]"))
                .contains("id", "-title", "folder.note_count")
                .doesNotContain("extra", "stats", "broken");
        String schemas = "$.components.schemas";
        Map<String, Object> attributes = document.at(schemas + "['JsonApi.notes'].properties.attributes.properties");
        assertThat(attributes.get("title")).isEqualTo(Map.of("type", "string"));
        assertThat(attributes.get("cost").toString()).contains("integer", "null");
        assertThat(attributes.get("mood").toString()).contains("CALM", "LOUD");
        assertThat(document.<List<String>>at(schemas + "['JsonApi.notes.create'].properties.attributes.required"))
                .containsExactly("title");
        assertThat(document.<Map<String, Object>>at(
                        schemas + "['JsonApi.notes.update'].properties.attributes.properties"))
                .doesNotContainKey("stats");
        assertThat(document.<Map<String, Object>>at(schemas + "['JsonApi.filter.string'].properties"))
                .containsKey("contains")
                .doesNotContainKey("like");
        assertThat(document.<List<String>>at("$..['$ref']"))
                .isNotEmpty()
                .allSatisfy(reference -> assertThat(document.<Map<String, Object>>at(schemas))
                        .containsKey(reference.replace("#/components/schemas/", "")));
    }

    @Test
    void aSearchRequestIsAQueryStringOrABody() {
        Answer document = get("/v3/api-docs");
        List<String> keys = List.of("filter", "sort", "fields", "after", "before", "size");
        assertThat(document.<List<String>>at("$.paths['/search'].get.parameters[*].name"))
                .isEqualTo(keys);
        assertThat(document.<Map<String, Object>>at("$.paths['/search'].post")).doesNotContainKey("parameters");
        assertThat(document.<Object>at("$.paths['/search'].post.requestBody").toString())
                .contains("#/components/schemas/SearchRequest");
        assertThat(document.<Map<String, Object>>at("$.components.schemas.SearchRequest.properties")
                        .keySet())
                .containsExactlyElementsOf(keys);
    }
}
