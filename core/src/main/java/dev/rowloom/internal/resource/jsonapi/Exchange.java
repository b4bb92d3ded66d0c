package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.resource.read.Parameters;
import dev.rowloom.internal.resource.read.ResultDocument;
import dev.rowloom.internal.resource.write.Input;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiRoute;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.util.LinkedHashMap;
import java.util.Map;

/** One request to one route, from its parameters and its body to the call that it stands for. */
public final class Exchange {

    private final Resources resources;
    private final ResourceRegistry catalog;
    private final JsonApiRoute route;
    private final JsonApi.Request http;
    private final String type;
    private final String id;
    private final ResourceRequest request;
    private final Links links;

    public Exchange(Resources resources, ResourceRegistry catalog, JsonApi.Request http) {
        this.resources = resources;
        this.catalog = catalog;
        this.route = http.route();
        this.http = http;
        this.type = route.type();
        this.id = http.id();
        this.request = ResourceRequest.of(http.parameters());
        this.links = new Links(http.baseUrl(), http.linkParameters());
    }

    public JsonApi.Response answer() throws IOException {
        String method = http.method();
        if (method.equals("GET") || method.equals("HEAD")) {
            return reply(HttpURLConnection.HTTP_OK, route, id, read());
        }
        if (route.kind() == JsonApiRoute.Kind.LINKAGE) {
            return writeLinkage(method);
        }
        if (method.equals("DELETE")) {
            requireNoParameter();
            resources.delete(type, id);
            return Responses.NO_CONTENT;
        }
        if (method.equals("PATCH")) {
            return reply(
                    HttpURLConnection.HTTP_OK,
                    route,
                    id,
                    resources.update(type, id, RequestDocuments.resource(document(), type, id), request));
        }
        ResourceDocument created = resources.create(type, RequestDocuments.resource(document(), type, null), request);
        JsonApiRoute object = Routes.object(type);
        String newId = created.data().get(0).id().id();
        return reply(HttpURLConnection.HTTP_CREATED, object, newId, created);
    }

    private ResourceDocument read() {
        return switch (route.kind()) {
            case COLLECTION -> resources.query(type, request);
            case OBJECT -> resources.get(type, id, request);
            case RELATED -> resources.related(type, id, Routes.followed(route), request);
            case LINKAGE -> readLinkage();
        };
    }

    private ResourceDocument readLinkage() {
        if (request.parameters().containsKey(Parameters.INCLUDE)) {
            throw Invalid.at(
                    Parameters.INCLUDE, "Linkage has no includes. Ask the relationship's related link for them.");
        }
        return resources.related(
                type, id, Routes.followed(route), request.with("fields[" + route.dataType() + "]", ""));
    }

    private JsonApi.Response writeLinkage(String method) throws IOException {
        requireNoParameter();
        String name = Routes.followed(route);
        Input.Targets targets = RequestDocuments.targets(document(), "");
        if (targets.array() != route.isList()) {
            throw RequestDocuments.malformed(
                    "/data", route.isList() ? "It must be an array." : "It must be one object or null.");
        }
        try {
            switch (method) {
                case "POST" -> resources.link(type, id, name, targets.ids());
                case "DELETE" -> resources.unlink(type, id, name, targets.ids());
                default ->
                    resources.update(
                            type,
                            id,
                            new Input(null, Map.of(), Map.of(name, targets)),
                            ResourceRequest.NONE.with("fields[" + type + "]", ""));
            }
        } catch (ResourceException e) {
            // Here the relationship is the whole document.
            throw new ResourceException(
                    Lists.map(
                            e.problems(),
                            problem -> new ResourceException.Problem(
                                    problem.reason(),
                                    problem.pointer().replaceFirst("^/data/relationships/[^/]+(/data)?", "/data"),
                                    problem.detail())),
                    e);
        }
        return Responses.NO_CONTENT;
    }

    private Map<?, ?> document() throws IOException {
        return RequestDocuments.document(http.body().open(), catalog.policy().limits());
    }

    private void requireNoParameter() {
        request.parameters().keySet().stream().findFirst().ifPresent(name -> {
            throw Invalid.at(Parameters.shown(name), "This request takes no parameter. Leave it out.");
        });
    }

    private JsonApi.Response reply(int status, JsonApiRoute at, String objectId, ResourceDocument document) {
        ResultDocument result = Unwrap.own(document, ResultDocument.class, "document that a wrapper returns");
        Map<String, String> headers = new LinkedHashMap<>();
        if (status == HttpURLConnection.HTTP_CREATED) {
            headers.put("Location", links.to(at, objectId));
        }
        result.etag().ifPresent(tag -> headers.put("ETag", tag));
        return Responses.of(status, headers, new ResponseDocuments(catalog, links, result).of(at, objectId, request));
    }
}
