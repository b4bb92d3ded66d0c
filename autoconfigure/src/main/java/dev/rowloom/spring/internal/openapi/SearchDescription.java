package dev.rowloom.spring.internal.openapi;

import dev.rowloom.dynamic.SearchRequest;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.http.MediaType;
import org.springframework.web.method.HandlerMethod;

/** Describes a search request in two steps, since only the first sees the handler, and only the second the method. */
public final class SearchDescription implements GlobalOperationCustomizer, GlobalOpenApiCustomizer {

    private static final String MARK = "x-rowloom-search";
    private static final String NAME = "SearchRequest";

    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        if (List.of(handler.getMethod().getParameterTypes()).contains(SearchRequest.class)) {
            operation.addExtension(MARK, true);
        }
        return operation;
    }

    @Override
    public void customise(OpenAPI document) {
        for (PathItem path : document.getPaths() == null
                ? List.<PathItem>of()
                : document.getPaths().values()) {
            path.readOperationsMap().forEach((method, operation) -> {
                if (operation.getExtensions() != null
                        && operation.getExtensions().remove(MARK) != null) {
                    describe(document, method, operation);
                }
            });
        }
    }

    private static void describe(OpenAPI document, PathItem.HttpMethod method, Operation operation) {
        if (method == PathItem.HttpMethod.POST
                || method == PathItem.HttpMethod.PUT
                || method == PathItem.HttpMethod.PATCH) {
            Schema<?> body =
                    OpenApiTypes.of("object").additionalProperties(false).example(Map.of("size", 5));
            keys(OpenApiTypes.of("object").additionalProperties(true)).forEach(body::addProperty);
            document.schema(NAME, body);
            operation.setRequestBody(new RequestBody()
                    .content(OpenApiTypes.content(
                            MediaType.APPLICATION_JSON_VALUE,
                            new Schema<>().$ref(Components.COMPONENTS_SCHEMAS_REF + NAME))));
        } else {
            keys(OpenApiTypes.of("string"))
                    .forEach((name, schema) ->
                            operation.addParametersItem(OpenApiTypes.query(name, schema, schema.getDescription())
                                    .style(Parameter.StyleEnum.FORM)
                                    .explode(false)));
        }
    }

    private static Map<String, Schema<?>> keys(Schema<?> filter) {
        Map<String, Schema<?>> keys = new LinkedHashMap<>();
        keys.put(
                "filter",
                filter.description("Tests of the result's fields in JSON, such as {\"name\": {\"contains\": \"a\"}}."));
        keys.put(
                "sort",
                OpenApiTypes.of("string")
                        .description("Dotted paths with their directions, such as \"album.title desc, name\"."));
        keys.put(
                "fields",
                OpenApiTypes.arrayOf(OpenApiTypes.of("string"))
                        .description("The dotted paths to return. By default, all."));
        keys.put("after", OpenApiTypes.of("string").description("The cursor next of an earlier page."));
        keys.put("before", OpenApiTypes.of("string").description("The cursor previous of an earlier page."));
        keys.put(
                "size",
                OpenApiTypes.of(Integer.class).minimum(BigDecimal.ONE).description("The most results in a page."));
        return keys;
    }
}
