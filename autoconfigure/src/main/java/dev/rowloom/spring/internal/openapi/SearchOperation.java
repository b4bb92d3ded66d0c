package dev.rowloom.spring.internal.openapi;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.spi.model.ProjectionField;
import dev.rowloom.spi.model.ProjectionField.Use;
import dev.rowloom.spi.model.ProjectionModel;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** Describes what one search endpoint takes, and the page that it gives. */
final class SearchOperation {

    private final SharedSchemas shared;
    private final SearchEndpoint endpoint;
    private final @Nullable ProjectionSchemas projection;
    private final RequestLimits limits;

    SearchOperation(
            SharedSchemas shared,
            SearchEndpoint endpoint,
            @Nullable ProjectionSchemas projection,
            RequestLimits limits) {
        this.shared = shared;
        this.endpoint = endpoint;
        this.projection = projection;
        this.limits = limits;
    }

    RequestBody body() {
        String form = endpoint.givesPage()
                ? (endpoint.picks() ? "Picked" : "") + "PageRequest"
                : endpoint.isShortForm() ? "Request" : (endpoint.picks() ? "Picked" : "") + "ExportRequest";
        Schema<?> schema = shared.named((projection == null ? "Search" : projection.name() + ".") + form, () -> {
            Schema<?> body = OpenApiTypes.of("object").additionalProperties(false);
            body.addProperty(
                    "filter",
                    projection == null ? OpenApiTypes.of("object").additionalProperties(true) : projection.filter());
            keys().forEach(body::addProperty);
            return body.example(
                    body.getProperties().containsKey("size")
                            ? Map.of("size", Math.min(5, limits.get(Limit.MAX_PAGE_SIZE)))
                            : Map.of());
        });
        return new RequestBody().content(OpenApiTypes.content(MediaType.APPLICATION_JSON_VALUE, schema));
    }

    List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>();
        parameters.add(OpenApiTypes.query(
                "filter",
                OpenApiTypes.of("string"),
                "A whole filter in JSON, such as {\"name\": {\"contains\": \"a\"}}."));
        keys().forEach((name, schema) ->
                parameters.add(OpenApiTypes.withCommas(OpenApiTypes.query(name, schema, schema.getDescription()))));
        parameters.addAll(projection == null ? List.of() : projection.filterParameters());
        return parameters;
    }

    /** Returns what the endpoint gives in place of one of springdoc's schemas, or null if that is none of a search. */
    @Nullable
    Schema<?> inPlaceOf(String name) {
        if (name.startsWith(PageOutline.NAME) && endpoint.givesPage()) {
            return page();
        }
        String simple = name.replaceFirst("^dev\\.rowloom\\.\\w+\\.", "");
        if (projection != null && simple.startsWith("CursorPage") && endpoint.givesMapsByCursor()) {
            return OpenApiTypes.of("object")
                    .addProperty("items", OpenApiTypes.arrayOf(projection.item(true)))
                    .addRequiredItem("items")
                    .addProperty("next", shared.orNull(text("The cursor of the next page.")))
                    .addProperty("previous", shared.orNull(text("The cursor of the page before.")));
        }
        return projection != null && simple.startsWith("Picked") && endpoint.givesBarePicks()
                ? projection.item(true)
                : null;
    }

    private Schema<?> page() {
        if (projection == null || !endpoint.givesProjected()) {
            // Which fields a pick may have, only its projection tells.
            return pageOf(OpenApiTypes.arrayOf(
                    endpoint.picks()
                            ? OpenApiTypes.of("object").additionalProperties(true)
                            : shared.ofClass(endpoint.item(), endpoint.view())));
        }
        ProjectionSchemas known = projection;
        return shared.named(
                known.name() + (endpoint.picks() ? ".PickedPage" : ".Page"),
                () -> pageOf(OpenApiTypes.arrayOf(known.item(endpoint.picks()))));
    }

    Schema<?> problem() {
        return shared.named(
                "Search.Problem",
                () -> OpenApiTypes.of("object")
                        .addProperty("title", OpenApiTypes.of("string"))
                        .addProperty("status", OpenApiTypes.of(Integer.class))
                        .addProperty("detail", OpenApiTypes.of("string"))
                        .addProperty("path", text("Where in the request the fault is."))
                        .addProperty(
                                "choices",
                                OpenApiTypes.arrayOf(OpenApiTypes.of("string"))
                                        .description("The names that are valid there.")));
    }

    private Schema<?> pageOf(Schema<?> items) {
        return OpenApiTypes.of("object")
                .addProperty("items", items)
                .addRequiredItem("items")
                .addProperty("next", text("The cursor of the next page, if there is one and the request has no page."))
                .addProperty(
                        "previous", text("The cursor of the page before, if there is one and the request has no page."))
                .addProperty(
                        "total",
                        OpenApiTypes.of(Long.class)
                                .description("The results of all pages, if the request has page or total."))
                .addProperty(
                        "facets",
                        projection == null
                                ? OpenApiTypes.of("object")
                                        .additionalProperties(ProjectionSchemas.facet(new Schema<>()))
                                : projection.facets());
    }

    /** Returns the keys other than the filter, which a body and a query string have alike. */
    private Map<String, Schema<?>> keys() {
        Map<String, Schema<?>> keys = new LinkedHashMap<>();
        ProjectionModel model = endpoint.projection();
        if (!endpoint.isShortForm() && (model == null || model.searchable())) {
            keys.put("q", text("Free text to search for."));
        }
        if (projection == null) {
            keys.put("sort", text("Dotted paths with their directions, such as \"album.title desc, name\"."));
        } else {
            putPaths(keys, "sort", field -> field.allows(Use.SORT), "The order. A minus sign makes a key descend.");
        }
        if (endpoint.picks()) {
            putPaths(keys, "fields", field -> true, "The dotted paths to return. By default, all.");
        }
        if (endpoint.givesPage() || endpoint.isShortForm()) {
            keys.put("after", text("The cursor next of an earlier page."));
            keys.put("before", text("The cursor previous of an earlier page."));
            keys.put(
                    "size",
                    count("The most results in a page.").maximum(BigDecimal.valueOf(limits.get(Limit.MAX_PAGE_SIZE))));
        }
        if (endpoint.givesPage()) {
            keys.put("page", count("The number of the page, in place of a cursor. Such a page has the total."));
            keys.put("total", OpenApiTypes.of("boolean").description("Whether to count the results of all pages."));
            putPaths(
                    keys,
                    "facets",
                    field -> field.allows(Use.FACET),
                    "The fields whose most frequent values are to be counted.");
        }
        return keys;
    }

    private void putPaths(
            Map<String, Schema<?>> keys, String key, Predicate<ProjectionField> offered, String description) {
        List<String> paths = projection == null
                ? null
                : projection.paths(offered).keySet().stream()
                        .flatMap(path -> key.equals("sort") ? Stream.of(path, "-" + path) : Stream.of(path))
                        .toList();
        if (paths == null || !paths.isEmpty()) {
            keys.put(
                    key,
                    OpenApiTypes.arrayOf(paths == null ? OpenApiTypes.of("string") : OpenApiTypes.oneOf(paths))
                            .description(description));
        }
    }

    private static Schema<?> text(String description) {
        return OpenApiTypes.of("string").description(description);
    }

    private static Schema<?> count(String description) {
        return OpenApiTypes.of(Integer.class).minimum(BigDecimal.ONE).description(description);
    }
}
