package dev.rowloom.spring.internal.openapi;

import dev.rowloom.spi.model.ResourceModel;
import dev.rowloom.spi.model.ResourcesModel;
import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiRoute;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.PathParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds the routes of resources to an OpenAPI document, each with only the methods that its resource allows. */
public final class OpenApiPaths {

    private final OpenAPI document;
    private final ResourcesModel resources;
    private final OpenApiSchemas schemas;
    private final OpenApiParameters parameters;
    private final OpenApiExamples examples;

    public OpenApiPaths(OpenAPI document, ResourcesModel resources) {
        this.document = document;
        this.resources = resources;
        this.examples = new OpenApiExamples(resources);
        this.schemas = new OpenApiSchemas(document);
        this.parameters = new OpenApiParameters(resources, schemas);
    }

    public void describe(String prefix, List<JsonApiRoute> routes) {
        for (JsonApiRoute route : routes) {
            String path = prefix + route.pattern();
            PathItem item = Optional.ofNullable(document.getPaths())
                    .map(paths -> paths.get(path))
                    .orElseGet(PathItem::new);
            // A method that the application serves itself keeps its own description.
            operations(route)
                    .forEach((method, operation) ->
                            item.operation(method, item.readOperationsMap().getOrDefault(method, operation)));
            document.path(path, item);
        }
    }

    private Map<PathItem.HttpMethod, Operation> operations(JsonApiRoute route) {
        ResourceModel resource = resources.get(route.type());
        Map<PathItem.HttpMethod, Operation> operations = new LinkedHashMap<>();
        operations.put(PathItem.HttpMethod.GET, read(route));
        if (route.kind() == JsonApiRoute.Kind.COLLECTION && resource.creatable()) {
            operations.put(PathItem.HttpMethod.POST, write(route, true));
        }
        if (route.kind() == JsonApiRoute.Kind.OBJECT
                && !resource.fieldsFor(ResourceModel.Use.UPDATE).isEmpty()) {
            operations.put(PathItem.HttpMethod.PATCH, write(route, false));
        }
        if (route.kind() == JsonApiRoute.Kind.OBJECT && resource.deletable()) {
            operations.put(PathItem.HttpMethod.DELETE, operation(route, "delete", "204", null));
        }
        if (route.kind() == JsonApiRoute.Kind.LINKAGE && followed(route).allows(ResourceModel.Use.UPDATE)) {
            RequestBody body = body(schemas.linkage(followed(route)), examples.ofLinkage(followed(route)));
            operations.put(
                    PathItem.HttpMethod.PATCH,
                    operation(route, "replace", "204", null).requestBody(body));
            if (route.isList()) {
                operations.put(
                        PathItem.HttpMethod.POST,
                        operation(route, "add", "204", null).requestBody(body));
                operations.put(
                        PathItem.HttpMethod.DELETE,
                        operation(route, "remove", "204", null).requestBody(body));
            }
        }
        return operations;
    }

    private ResourceModel.Relationship followed(JsonApiRoute route) {
        return resources.get(route.type()).relationships().stream()
                .filter(relationship -> relationship.name().equals(route.relationship()))
                .findFirst()
                .orElseThrow();
    }

    private Operation read(JsonApiRoute route) {
        ResourceModel data = resources.get(route.dataType());
        boolean linkage = route.kind() == JsonApiRoute.Kind.LINKAGE;
        Schema<?> answer =
                linkage ? withData(schemas.linkage(followed(route))) : withObjects(data, primary(route, data));
        answer.addProperty(
                "links",
                route.isList() ? schemas.links("self", "first", "prev", "next", "last") : schemas.links("self"));
        Operation operation = operation(route, route.isList() ? "list" : "get", "200", answer);
        if (!linkage) {
            parameters.ofObjects(data).forEach(operation::addParametersItem);
        }
        if (route.isList()) {
            parameters.ofLists(data).forEach(operation::addParametersItem);
            Schema<?> pagination = OpenApiTypes.of("object").addProperty("hasMore", OpenApiTypes.of("boolean"));
            Stream.of("page", "pageSize", "pageCount", "total")
                    .forEach(name -> pagination.addProperty(name, OpenApiTypes.of(Long.class)));
            answer.addProperty("meta", OpenApiTypes.of("object").addProperty("pagination", pagination));
        }
        return operation;
    }

    private Schema<?> primary(JsonApiRoute route, ResourceModel data) {
        Schema<?> object = schemas.resource(data);
        if (route.isList()) {
            return OpenApiTypes.arrayOf(object);
        }
        return route.kind() == JsonApiRoute.Kind.RELATED ? schemas.orNull(object) : object;
    }

    private Operation write(JsonApiRoute route, boolean create) {
        ResourceModel resource = resources.get(route.type());
        Operation operation = operation(
                route,
                create ? "create" : "update",
                create ? "201" : "200",
                withObjects(resource, schemas.resource(resource)));
        parameters.ofObjects(resource).forEach(operation::addParametersItem);
        return operation.requestBody(body(schemas.input(resource, create), examples.ofWrite(resource, create)));
    }

    private Schema<?> withObjects(ResourceModel resource, Schema<?> data) {
        Schema<?> included = new Schema<>();
        parameters.includes(resource).values().stream()
                .map(ResourceModel::type)
                .distinct()
                .forEach(type -> included.addAnyOfItem(schemas.resource(resources.get(type))));
        return included.getAnyOf() == null
                ? withData(data)
                : withData(data).addProperty("included", OpenApiTypes.arrayOf(included));
    }

    private Operation operation(JsonApiRoute route, String verb, String status, @Nullable Schema<?> answer) {
        String subject = route.type()
                + (route.relationship() == null ? "" : " " + route.relationship())
                + (route.kind() == JsonApiRoute.Kind.LINKAGE ? " linkage" : "");
        Operation operation = new Operation()
                .addTagsItem(route.type())
                .operationId((verb + " " + subject).replace(' ', '_'))
                .summary(org.springframework.util.StringUtils.capitalize(verb) + " " + subject)
                .responses(new ApiResponses()
                        .addApiResponse(
                                status,
                                new ApiResponse()
                                        .description("Success")
                                        .content(answer == null ? null : content(answer)))
                        .addApiResponse(
                                "default",
                                new ApiResponse().description("Failure").content(content(schemas.errors()))));
        return route.kind() == JsonApiRoute.Kind.COLLECTION
                ? operation
                : operation.addParametersItem(new PathParameter()
                        .name(JsonApiRoute.ID)
                        .schema(OpenApiTypes.of("string"))
                        .example(examples.idOf(route.type())));
    }

    private static RequestBody body(Schema<?> data, Object example) {
        Content content = content(withData(data));
        content.values().forEach(type -> type.setExample(example));
        return new RequestBody().required(true).content(content);
    }

    private static Schema<?> withData(Schema<?> data) {
        return OpenApiTypes.of("object").addProperty("data", data).addRequiredItem("data");
    }

    private static Content content(Schema<?> schema) {
        return OpenApiTypes.content(JsonApi.MEDIA_TYPE, schema);
    }
}
