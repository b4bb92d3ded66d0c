package dev.rowloom.spring.internal.openapi;

import com.fasterxml.jackson.annotation.JsonView;
import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.projection.Projection;
import dev.rowloom.spi.model.ConnectionModel;
import dev.rowloom.spi.model.ProjectionModel;
import dev.rowloom.spring.internal.jackson.HandlerViews;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.method.HandlerMethod;

/** Finds the projection that a handler searches. With several that could be meant it takes none, since they may hide different fields. */
final class SearchedProjections {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    /** @param own whether the controller has it, as a constant or as a bean that it is given */
    private record Candidate(String name, Projection<?> projection, ProjectionModel model, boolean own, boolean bean) {}

    private final ConfigurableListableBeanFactory beans;

    SearchedProjections(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** Returns null if the application has none. */
    @Nullable
    QueryConnection connection() {
        ObjectProvider<QueryConnection> connections = beans.getBeanProvider(QueryConnection.class);
        QueryConnection primary = connections.getIfUnique();
        return primary != null
                ? primary
                : connections.orderedStream().findFirst().orElse(null);
    }

    SearchEndpoint endpointOf(HandlerMethod handler) {
        List<Class<?>> returned = SearchEndpoint.classesIn(
                ResolvableType.forMethodReturnType(handler.getMethod(), handler.getBeanType()));
        List<Candidate> all = candidatesFor(handler);
        // Any projection with no class of its own gives maps.
        List<Candidate> found = all.stream()
                .filter(each -> each.model.type() != Map.class && returned.contains(each.model.type()))
                .toList();
        found = found.isEmpty()
                ? all.stream().filter(each -> each.own && each.bean).toList()
                : preferring(found, Candidate::own);
        found = preferring(
                found,
                each -> each.name
                        .replace("_", "")
                        .equalsIgnoreCase(handler.getMethod().getName()));
        if (found.stream().map(Candidate::projection).distinct().count() > 1) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "OpenAPI names no fields for {0}, which could search any of {1}. Name its projection after the method.",
                    handler,
                    found.stream().map(Candidate::name).toList());
            return new SearchEndpoint(returned, handler.getMethodAnnotation(JsonView.class), null);
        }
        return new SearchEndpoint(
                returned, handler.getMethodAnnotation(JsonView.class), found.isEmpty() ? null : found.get(0).model);
    }

    private static List<Candidate> preferring(List<Candidate> candidates, Predicate<Candidate> better) {
        return candidates.stream().anyMatch(better)
                ? candidates.stream().filter(better).toList()
                : candidates;
    }

    private List<Candidate> candidatesFor(HandlerMethod handler) {
        List<Candidate> all = new ArrayList<>();
        List<String> given =
                handler.getBean() instanceof String name ? List.of(beans.getDependenciesForBean(name)) : List.of();
        for (String name : beans.getBeanNamesForType(Projection.class)) {
            Projection<?> projection = beans.getBean(name, Projection.class);
            modelOf(projection, handler)
                    .ifPresent(model -> all.add(new Candidate(name, projection, model, given.contains(name), true)));
        }
        ReflectionUtils.doWithFields(
                handler.getBeanType(),
                field -> {
                    ReflectionUtils.makeAccessible(field);
                    if (field.get(null) instanceof Projection<?> projection) {
                        modelOf(projection, handler)
                                .ifPresent(model ->
                                        all.add(new Candidate(field.getName(), projection, model, true, false)));
                    }
                },
                field -> Modifier.isStatic(field.getModifiers()) && Projection.class.isAssignableFrom(field.getType()));
        return all;
    }

    private Optional<ProjectionModel> modelOf(Projection<?> projection, HandlerMethod handler) {
        try {
            return Optional.ofNullable(connection())
                    .map(db -> db.unwrap(ConnectionModel.class)
                            .modelOf(projection, HandlerViews.viewOf(handler.getMethod())));
        } catch (QueryDefinitionException notForSearches) {
            return Optional.empty();
        }
    }
}
