package dev.rowloom.spring.web;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.resource.DefaultResources;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.resource.read.Parameters;
import dev.rowloom.internal.resource.read.ResultDocument;
import dev.rowloom.internal.resource.write.Input;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** One request to one route, from its parameters and its body to the call that it stands for. */
final class Exchange {

    private final Resources resources;
    private final ResourceRegistry catalog;
    private final Route route;
    private final HttpServletRequest http;
    private final String type;
    private final String id;
    private final ResourceRequest request;
    private final Links links;

    Exchange(
            Resources resources,
            ResourceRegistry catalog,
            Route route,
            JsonApiProperties properties,
            HttpServletRequest http) {
        this.resources = resources;
        this.catalog = catalog;
        this.route = route;
        this.http = http;
        this.type = route.resource().type();
        this.id = http.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE) instanceof Map<?, ?> variables
                        && variables.get(Route.ID) instanceof String given
                ? given
                : "";

        Map<String, List<String>> standard = new LinkedHashMap<>();
        Map<String, List<String>> custom = new LinkedHashMap<>();
        parametersOf(http)
                .forEach((name, values) ->
                        (properties.customParameters().contains(name) ? custom : standard).put(name, List.of(values)));
        this.request = ResourceRequest.of(standard);
        this.links = new Links(
                ServletUriComponentsBuilder.fromServletMapping(http).build().toUriString() + properties.prefix(),
                custom);
    }

    static Map<String, String[]> parametersOf(HttpServletRequest http) {
        Invalid.requireWellEncoded(http.getQueryString());
        if (http.getMethod().equals("POST") || http.getMethod().equals("PATCH")) {
            Negotiation.requireDocument(http); // or the server would read a form's body as parameters
        }
        try {
            return http.getParameterMap();
        } catch (IllegalStateException refusedByServer) {
            throw Invalid.unreadableQuery();
        }
    }

    Reply answer() throws IOException {
        String method = http.getMethod();
        if (method.equals("GET") || method.equals("HEAD")) {
            return reply(HttpServletResponse.SC_OK, route, id, read());
        }
        if (route.kind() == Route.Kind.LINKAGE) {
            return writeLinkage(method);
        }
        if (method.equals("DELETE")) {
            requireNoParameter();
            resources.delete(type, id);
            return Reply.NO_CONTENT;
        }
        if (method.equals("PATCH")) {
            return reply(
                    HttpServletResponse.SC_OK,
                    route,
                    id,
                    resources.update(type, id, RequestDocuments.resource(document(), type, id), request));
        }
        ResourceDocument created = resources.create(type, RequestDocuments.resource(document(), type, null), request);
        Route object = new Route(Route.Kind.OBJECT, route.resource(), null);
        String newId = created.data().get(0).id().id();
        return reply(HttpServletResponse.SC_CREATED, object, newId, created)
                .with(HttpHeaders.LOCATION, links.to(object, newId));
    }

    private ResourceDocument read() {
        return switch (route.kind()) {
            case COLLECTION -> resources.query(type, request);
            case OBJECT -> resources.get(type, id, request);
            case RELATED -> resources.related(type, id, route.followed().name(), request);
            case LINKAGE ->
                DefaultResources.behind(resources)
                        .linkage(type, id, route.followed().name(), request);
        };
    }

    private Reply writeLinkage(String method) throws IOException {
        requireNoParameter();
        String name = route.followed().name();
        Input.Targets targets = RequestDocuments.targets(document(), "");
        if (targets.array() != route.isList()) {
            throw Refusal.malformed(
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
        return Reply.NO_CONTENT;
    }

    private Map<?, ?> document() throws IOException {
        return RequestDocuments.document(http, catalog.policy().limits());
    }

    private void requireNoParameter() {
        request.parameters().keySet().stream().findFirst().ifPresent(name -> {
            throw Invalid.at(Parameters.shown(name), "This request takes no parameter. Leave it out.");
        });
    }

    private Reply reply(int status, Route at, String objectId, ResourceDocument document) {
        return Reply.of(
                status, new ResponseDocuments(catalog, links, (ResultDocument) document).of(at, objectId, request));
    }
}
