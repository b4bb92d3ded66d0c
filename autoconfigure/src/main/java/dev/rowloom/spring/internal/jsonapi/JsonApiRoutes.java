package dev.rowloom.spring.internal.jsonapi;

import dev.rowloom.resource.Resources;
import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiException;
import dev.rowloom.spi.web.JsonApiRoute;
import dev.rowloom.spring.internal.mvc.QueryStrings;
import dev.rowloom.spring.web.ResourceRequestBinder;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/**
 * Registers each route among the application's controllers, so that its interceptors and CORS rules apply, and a more
 * specific route of its own wins.
 */
public final class JsonApiRoutes implements SmartInitializingSingleton {

    private static final Log LOG = LogFactory.getLog("dev.rowloom.json-api");

    private final Resources resources;
    private final JsonApi api;
    private final JsonApiProperties properties;
    private final ObjectProvider<ResourceRequestBinder> binders;
    private final ObjectProvider<RequestMappingHandlerMapping> mappings;

    public JsonApiRoutes(
            Resources resources,
            JsonApiProperties properties,
            ObjectProvider<ResourceRequestBinder> binders,
            ObjectProvider<RequestMappingHandlerMapping> mappings) {
        this.resources = resources;
        this.api = JsonApi.of(resources);
        this.properties = properties;
        this.binders = binders;
        this.mappings = mappings;
    }

    @Override
    public void afterSingletonsInstantiated() {
        RequestMappingHandlerMapping mapping = mappings.getObject();
        List<ResourceRequestBinder> ordered = binders.orderedStream().toList();
        Method handle = Objects.requireNonNull(ReflectionUtils.findMethod(
                Handler.class, "handle", HttpServletRequest.class, HttpServletResponse.class));
        for (JsonApiRoute route : api.routes()) {
            RequestMappingInfo info = RequestMappingInfo.paths(properties.prefix() + route.pattern())
                    .options(mapping.getBuilderConfiguration())
                    .build();
            mapping.registerMapping(info, new Handler(route, ordered), handle);
        }
    }

    /** Answers one route, and turns every failure into an error document. */
    final class Handler {

        private final JsonApiRoute route;
        private final List<ResourceRequestBinder> ordered;

        Handler(JsonApiRoute route, List<ResourceRequestBinder> ordered) {
            this.route = route;
            this.ordered = ordered;
        }

        void handle(HttpServletRequest request, HttpServletResponse response) throws IOException {
            try {
                Replies.send(answer(request, response), request, response);
            } catch (RuntimeException failure) {
                if (response.isCommitted()) {
                    throw failure; // the server then breaks the response off
                }
                response.resetBuffer();
                if (isSpringSecuritys(failure)) {
                    throw failure; // its filter asks the user to sign in, or answers 403
                }
                JsonApi.Response reply = Replies.error(failure);
                if (reply.status() >= HttpServletResponse.SC_INTERNAL_SERVER_ERROR) {
                    LOG.error("A request for " + properties.prefix() + route.pattern() + " failed", failure);
                }
                Replies.send(reply, request, response);
            }
        }

        private JsonApi.Response answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
            String method = request.getMethod();
            if (!route.methods().contains(method)) {
                String allowed = String.join(", ", route.methods());
                response.setHeader(HttpHeaders.ALLOW, allowed);
                throw new JsonApiException(
                        HttpStatus.METHOD_NOT_ALLOWED.value(), Map.of(), "This URL takes " + allowed + ".");
            }
            Negotiation.check(request);
            if (method.equals("POST") || method.equals("PATCH")) {
                Negotiation.requireDocument(request); // or the server would read a form's body as parameters
            }
            JsonApi.Request read = read(request); // a bad parameter is a 400 here, and would be a 500 in a binder
            Resources bound = resources;
            for (ResourceRequestBinder binder : ordered) {
                bound = binder.bind(bound, request);
            }
            List<String> tags = Collections.list(request.getHeaders(HttpHeaders.IF_MATCH));
            if (!tags.isEmpty()) {
                bound = bound.bind(Resources.IF_MATCH, String.join(",", tags));
            }
            return api.answer(advisedLikeBean(bound), read);
        }

        private JsonApi.Request read(HttpServletRequest request) {
            Map<String, List<String>> standard = new LinkedHashMap<>();
            Map<String, List<String>> custom = new LinkedHashMap<>();
            QueryStrings.parametersOf(request)
                    .forEach((name, values) ->
                            (properties.customParameters().contains(name) ? custom : standard).put(name, values));
            return new JsonApi.Request(
                    route,
                    request.getMethod(),
                    request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE) instanceof Map<?, ?> variables
                                    && variables.get(JsonApiRoute.ID) instanceof String id
                            ? id
                            : "",
                    standard,
                    () -> {
                        Negotiation.requireDocument(request);
                        return request.getInputStream();
                    },
                    ServletUriComponentsBuilder.fromServletMapping(request)
                                    .build()
                                    .toUriString()
                            + properties.prefix(),
                    custom);
        }
    }

    /** What {@code bind} returns is no proxy, so an aspect that guards the bean would be passed by. */
    private Resources advisedLikeBean(Resources bound) {
        if (!(resources instanceof Advised bean) || bound instanceof Advised) {
            return bound;
        }
        ProxyFactory proxy = new ProxyFactory(bound);
        proxy.addAdvisors(bean.getAdvisors());
        return (Resources) proxy.getProxy();
    }

    private static boolean isSpringSecuritys(RuntimeException failure) {
        return Stream.<Class<?>>iterate(
                        failure.getClass(), type -> type != RuntimeException.class, Class::getSuperclass)
                .anyMatch(type -> type.getName().startsWith("org.springframework.security."));
    }
}
