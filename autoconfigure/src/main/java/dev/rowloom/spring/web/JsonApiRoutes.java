package dev.rowloom.spring.web;

import dev.rowloom.internal.resource.DefaultResources;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.resource.Resources;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Registers each route among the application's controllers, so that its interceptors and CORS rules apply, and a more
 * specific route of its own wins.
 */
final class JsonApiRoutes implements SmartInitializingSingleton {

    private static final Log LOG = LogFactory.getLog("dev.rowloom.json-api");

    private final Resources resources;
    private final ResourceRegistry catalog;
    private final JsonApiProperties properties;
    private final ObjectProvider<ResourceRequestBinder> binders;
    private final ObjectProvider<RequestMappingHandlerMapping> mappings;

    JsonApiRoutes(
            Resources resources,
            JsonApiProperties properties,
            ObjectProvider<ResourceRequestBinder> binders,
            ObjectProvider<RequestMappingHandlerMapping> mappings) {
        this.resources = resources;
        this.catalog = DefaultResources.behind(resources).catalog();
        this.properties = properties;
        this.binders = binders;
        this.mappings = mappings;
    }

    ResourceRegistry catalog() {
        return catalog;
    }

    String prefix() {
        return properties.prefix();
    }

    List<Route> all() {
        return catalog.all().stream()
                .flatMap(resource -> Route.of(resource).stream())
                .toList();
    }

    @Override
    public void afterSingletonsInstantiated() {
        RequestMappingHandlerMapping mapping = mappings.getObject();
        List<ResourceRequestBinder> ordered = binders.orderedStream().toList();
        Method handle = Objects.requireNonNull(ReflectionUtils.findMethod(
                Handler.class, "handle", HttpServletRequest.class, HttpServletResponse.class));
        for (Route route : all()) {
            RequestMappingInfo info = RequestMappingInfo.paths(prefix() + route.pattern())
                    .options(mapping.getBuilderConfiguration())
                    .build();
            mapping.registerMapping(info, new Handler(route, ordered), handle);
        }
    }

    /** Answers one route, and turns every failure into an error document. */
    final class Handler {

        private final Route route;
        private final List<ResourceRequestBinder> ordered;

        Handler(Route route, List<ResourceRequestBinder> ordered) {
            this.route = route;
            this.ordered = ordered;
        }

        void handle(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Reply reply;
            try {
                reply = answer(request);
            } catch (RuntimeException failure) {
                if (isSpringSecuritys(failure)) {
                    throw failure; // its filter asks the user to sign in, or answers 403
                }
                reply = Errors.of(failure);
                if (reply.status() >= HttpServletResponse.SC_INTERNAL_SERVER_ERROR) {
                    LOG.error("A request for " + prefix() + route.pattern() + " failed", failure);
                }
            }
            reply.send(request, response);
        }

        private Reply answer(HttpServletRequest request) throws IOException {
            if (!route.methods().contains(request.getMethod())) {
                String allowed = String.join(", ", route.methods());
                return Errors.of(
                                new Refusal(HttpStatus.METHOD_NOT_ALLOWED, Map.of(), "This URL takes " + allowed + "."))
                        .with(HttpHeaders.ALLOW, allowed);
            }
            Negotiation.check(request);
            Exchange.parametersOf(request); // fails as a 400 here, where a binder that reads one would make it a 500
            Resources bound = resources;
            for (ResourceRequestBinder binder : ordered) {
                bound = binder.bind(bound, request);
            }
            return new Exchange(bound, catalog, route, properties, request).answer();
        }
    }

    private static boolean isSpringSecuritys(RuntimeException failure) {
        return Stream.<Class<?>>iterate(
                        failure.getClass(), type -> type != RuntimeException.class, Class::getSuperclass)
                .anyMatch(type -> type.getName().startsWith("org.springframework.security."));
    }
}
