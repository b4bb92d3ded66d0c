package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.resource.WrittenValues;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.resource.read.PageChoice;
import dev.rowloom.internal.resource.read.Parameters;
import dev.rowloom.internal.resource.read.ResultDocument;
import dev.rowloom.resource.Linkage;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceObject;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.spi.web.JsonApiRoute;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes what a read gave as the members of a JSON:API document. */
final class ResponseDocuments {

    private final ResourceRegistry catalog;
    private final Links links;
    private final ResultDocument document;

    ResponseDocuments(ResourceRegistry catalog, Links links, ResultDocument document) {
        this.catalog = catalog;
        this.links = links;
        this.document = document;
    }

    Map<String, @Nullable Object> of(JsonApiRoute route, String id, ResourceRequest request) {
        boolean linkage = route.kind() == JsonApiRoute.Kind.LINKAGE;
        ResultDocument.Page page = document.page();
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        members.put(
                "data",
                oneOrMany(
                        Lists.view(document.data(), object -> linkage ? identifier(object.id()) : object(object)),
                        page != null));
        if (request.parameters().containsKey(Parameters.INCLUDE)) {
            members.put("included", Lists.view(document.included(), this::object));
        }
        Map<String, @Nullable Object> urls = new LinkedHashMap<>();
        urls.put("self", links.to(route, id, request));
        if (linkage) {
            urls.put("related", links.to(Routes.related(route), id));
        }
        members.put("links", urls);
        if (page != null) {
            PageChoice choice = page.choice();
            Function<ResourceRequest, String> url = other -> links.to(route, id, other);
            urls.put(
                    "first",
                    url.apply(
                            choice.isByNumber()
                                    ? PageChoice.turn(request, Parameters.NUMBER, 1)
                                    : PageChoice.start(request)));
            urls.put(
                    "prev",
                    page.previous()
                            .map(other -> PageChoice.turnLike(request, other))
                            .map(url)
                            .orElse(null));
            urls.put(
                    "next",
                    page.next()
                            .map(other -> PageChoice.turnLike(request, other))
                            .map(url)
                            .orElse(null));
            page.total().ifPresent(total -> {
                urls.put("last", url.apply(PageChoice.turn(request, Parameters.NUMBER, choice.lastOf(total))));
                members.put("meta", Map.of("pagination", pagination(page, total)));
            });
        }
        return members;
    }

    private static Map<String, Object> pagination(ResultDocument.Page page, long total) {
        Map<String, Object> meta = new LinkedHashMap<>();
        meta.put("page", page.choice().number());
        meta.put("pageSize", page.choice().size());
        meta.put("pageCount", page.choice().lastOf(total));
        meta.put("total", total);
        meta.put("hasMore", page.next().isPresent());
        return meta;
    }

    private Map<String, Object> object(ResourceObject object) {
        Definition resource = catalog.get(object.id().type());
        Map<String, @Nullable Object> attributes = new LinkedHashMap<>();
        Map<String, Object> relationships = new LinkedHashMap<>();
        for (ResourceField field : document.fields().shown(resource.type())) {
            if (field instanceof ResourceField.Attribute attribute) {
                attributes.put(
                        field.name(),
                        WrittenValues.of(attribute, object.attributes().get(field.name()), catalog.policy()));
            } else {
                relationships.put(field.name(), relationship(resource, object, (ResourceField.Relationship) field));
            }
        }
        Map<String, Object> members = identifier(object.id());
        if (!attributes.isEmpty()) {
            members.put("attributes", attributes);
        }
        if (!relationships.isEmpty()) {
            members.put("relationships", relationships);
        }
        members.put(
                "links",
                Map.of(
                        "self",
                        links.to(Routes.object(resource.type()), object.id().id())));
        return members;
    }

    private Map<String, @Nullable Object> relationship(
            Definition resource, ResourceObject owner, ResourceField.Relationship relationship) {
        String id = owner.id().id();
        JsonApiRoute own = Routes.linkage(resource, relationship);
        Map<String, @Nullable Object> urls = new LinkedHashMap<>();
        urls.put("self", links.to(own, id));
        urls.put("related", links.to(Routes.related(own), id));
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        Linkage linkage = owner.relationships().get(relationship.name());
        if (linkage != null) {
            members.put(
                    "data",
                    oneOrMany(Lists.map(linkage.targets(), ResponseDocuments::identifier), relationship.isToMany()));
        }
        if (linkage != null && relationship.isToMany()) {
            ResourceRequest rest = ResourceRequest.NONE
                    .with(Parameters.SIZE, String.valueOf(catalog.includeLimit(relationship)))
                    .with(Parameters.NUMBER, "2");
            urls.put("prev", null);
            urls.put("next", linkage.more() ? links.to(own, id, rest) : null);
        }
        members.put("links", urls);
        return members;
    }

    private static Map<String, Object> identifier(ResourceId id) {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("type", id.type());
        members.put("id", id.id());
        return members;
    }

    private static @Nullable Object oneOrMany(List<Map<String, Object>> objects, boolean many) {
        if (many) {
            return objects;
        }
        return objects.isEmpty() ? null : objects.get(0);
    }
}
