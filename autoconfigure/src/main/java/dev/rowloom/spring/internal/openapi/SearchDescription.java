package dev.rowloom.spring.internal.openapi;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.spi.model.ProjectionModel;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.http.MediaType;
import org.springframework.web.method.HandlerMethod;

/** Describes search endpoints in two steps, since only the first sees the handler, and only the second the method and the document. */
public final class SearchDescription implements GlobalOperationCustomizer, GlobalOpenApiCustomizer {

    private static final String MARK = "x-rowloom-search";
    private static final Pattern REFERENCE =
            Pattern.compile(Pattern.quote(Components.COMPONENTS_SCHEMAS_REF) + "[^\"]+");

    private final SearchedProjections projections;

    /** By their marks, which are texts so that springdoc can copy an operation. */
    private final Map<String, HandlerMethod> handlers = new ConcurrentHashMap<>();

    public SearchDescription(ConfigurableListableBeanFactory beans) {
        this.projections = new SearchedProjections(beans);
    }

    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        if (List.of(handler.getMethod().getParameterTypes()).contains(SearchRequest.class)) {
            String mark = handler.getBeanType().getName() + " " + handler.getMethod();
            handlers.put(mark, handler);
            operation.addExtension(MARK, mark);
        }
        return operation;
    }

    @Override
    public void customise(OpenAPI document) {
        Description description = new Description(document);
        // In the order of the paths, so that the names of schemas are the same each time.
        for (PathItem path :
                document.getPaths() == null ? List.<PathItem>of() : new TreeMap<>(document.getPaths()).values()) {
            path.readOperationsMap().forEach((method, operation) -> {
                Object mark = operation.getExtensions() == null
                        ? null
                        : operation.getExtensions().remove(MARK);
                HandlerMethod handler = mark == null ? null : handlers.get(mark);
                if (handler != null) {
                    description.add(method, operation, projections.endpointOf(handler));
                }
            });
        }
        description.dropReplaced();
    }

    /** The search endpoints of one document. */
    private final class Description {

        private final OpenAPI document;
        private final SharedSchemas shared;
        private final Map<ProjectionModel, ProjectionSchemas> described = new HashMap<>();
        private final Set<String> replaced = new HashSet<>();

        Description(OpenAPI document) {
            this.document = document;
            this.shared = new SharedSchemas(document);
        }

        void add(PathItem.HttpMethod method, Operation operation, SearchEndpoint endpoint) {
            QueryConnection db = projections.connection();
            ProjectionModel model = endpoint.projection();
            SearchOperation search = new SearchOperation(
                    shared,
                    endpoint,
                    model == null ? null : schemasOf(model),
                    db == null ? RequestLimits.DEFAULTS : db.limits());
            if (method == PathItem.HttpMethod.POST
                    || method == PathItem.HttpMethod.PUT
                    || method == PathItem.HttpMethod.PATCH) {
                operation.setRequestBody(search.body());
            } else {
                List<String> own = Stream.ofNullable(operation.getParameters())
                        .flatMap(List::stream)
                        .map(Parameter::getName)
                        .toList();
                search.parameters().stream()
                        .filter(parameter -> !own.contains(parameter.getName()))
                        .forEach(operation::addParametersItem);
            }
            ApiResponses responses = operation.getResponses();
            if (responses != null) {
                responses.values().stream()
                        .flatMap(response -> Stream.ofNullable(response.getContent()))
                        .flatMap(content -> content.values().stream())
                        .filter(type -> type.getSchema() != null)
                        .forEach(type -> type.setSchema(withResults(type.getSchema(), search, List.of())));
                responses.putIfAbsent(
                        "400",
                        new ApiResponse()
                                .description("The search is wrong, or passes a limit")
                                .content(OpenApiTypes.content(
                                        MediaType.APPLICATION_PROBLEM_JSON_VALUE, search.problem())));
            }
        }

        /** Two projections of one class, or one in two views, get a name each. */
        private ProjectionSchemas schemasOf(ProjectionModel model) {
            String simple = model.type().getSimpleName();
            long namesakes = described.keySet().stream()
                    .filter(other -> other.type().getSimpleName().equals(simple))
                    .count();
            return described.computeIfAbsent(
                    model,
                    key -> new ProjectionSchemas(
                            shared, model, "Search." + simple + (namesakes == 0 ? "" : "-" + (namesakes + 1))));
        }

        /**
         * Returns a response's schema with the search's own in place of springdoc's. A wrapper of the application's is copied,
         * since springdoc may have given one schema to several endpoints.
         *
         * @param around the references that led here
         */
        @SuppressWarnings("ReferenceEquality") // whether a part was replaced
        private Schema<?> withResults(Schema<?> schema, SearchOperation search, List<String> around) {
            String reference = schema.get$ref();
            if (schema.getItems() != null) {
                Schema<?> items = withResults(schema.getItems(), search, around);
                return items == schema.getItems() ? schema : OpenApiTypes.arrayOf(items);
            }
            Schema<?> named = reference == null || around.contains(reference) ? null : shared.referredTo(reference);
            if (named == null) {
                return schema;
            }
            Schema<?> own = search.inPlaceOf(reference.substring(Components.COMPONENTS_SCHEMAS_REF.length()));
            if (own == null && named.getProperties() != null) {
                List<String> inside =
                        Stream.concat(around.stream(), Stream.of(reference)).toList();
                Schema<?> copy = OpenApiTypes.of("object").description(named.getDescription());
                copy.setRequired(named.getRequired());
                named.getProperties()
                        .forEach((name, property) -> copy.addProperty(name, withResults(property, search, inside)));
                own = copy.getProperties().equals(named.getProperties()) ? null : copy;
            }
            if (own != null) {
                replaced.add(reference);
            }
            return own == null ? schema : own;
        }

        /** Drops springdoc's pages, and what only they referred to. */
        void dropReplaced() {
            Set<String> doubtful = replaced;
            while (!doubtful.isEmpty()) {
                Set<String> used = referencesIn(document);
                Set<String> freed = new HashSet<>();
                for (String reference : doubtful) {
                    Schema<?> unused = used.contains(reference) ? null : shared.referredTo(reference);
                    if (unused != null) {
                        freed.addAll(referencesIn(unused));
                        shared.remove(reference);
                    }
                }
                doubtful = freed;
            }
        }

        private Set<String> referencesIn(Object part) {
            return REFERENCE
                    .matcher(Json31.pretty(part))
                    .results()
                    .map(MatchResult::group)
                    .collect(Collectors.toSet());
        }
    }
}
