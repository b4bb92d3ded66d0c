package dev.rowloom.spi.web;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.resource.DefaultResourcesModel;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.resource.jsonapi.Errors;
import dev.rowloom.internal.resource.jsonapi.Exchange;
import dev.rowloom.internal.resource.jsonapi.Routes;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.Resources;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * JSON:API 1.1 over a set of resources. A starter serves each of the {@link #routes}, checks the method and the media
 * types, and sends what {@link #answer} gives, or {@link #error} if that throws. It is safe to share between threads.
 */
public final class JsonApi {

    /** The media type of all documents. */
    public static final String MEDIA_TYPE = "application/vnd.api+json";

    /** The profile that cursor pages follow. */
    public static final String CURSOR_PROFILE = "https://jsonapi.org/profiles/ethanresnick/cursor-pagination/";

    /** Opens the body of a request, only if it needs one. A starter implements it. */
    @FunctionalInterface
    public interface Body {

        /** Returns the bytes. Rowloom reads no more than the limits allow, and leaves the stream open. */
        InputStream open() throws IOException;
    }

    /**
     * One request to a route.
     *
     * @param id decoded, or empty for a collection
     * @param parameters the decoded ones of the query string, without the application's own
     * @param baseUrl what links have before a route's path, with no slash at its end
     * @param linkParameters the application's own parameters, which every link keeps
     */
    public record Request(
            JsonApiRoute route,
            String method,
            String id,
            Map<String, List<String>> parameters,
            Body body,
            String baseUrl,
            Map<String, List<String>> linkParameters) {}

    /**
     * What to send.
     *
     * @param json null for no content
     */
    public record Response(
            int status,
            Map<String, String> headers,
            @Nullable Json json) {}

    /** A document that is made while it is written, so that no copy of a large one is held. Only Rowloom implements it. */
    public interface Json {

        /** Writes it in UTF-8, and neither flushes nor closes the stream. It throws unchecked if a value cannot be written. */
        void writeTo(OutputStream out) throws IOException;
    }

    private final ResourceRegistry registry;

    private JsonApi(ResourceRegistry registry) {
        this.registry = registry;
    }

    /** Returns the protocol for these resources, which may be wrapped. */
    public static JsonApi of(Resources resources) {
        return new JsonApi(DefaultResourcesModel.behind(resources));
    }

    /**
     * Returns the error document for a failure. Only the messages that were made for clients go into one: those of a
     * {@link JsonApiException}, a {@link ResourceException} and an {@link InvalidQueryException}. Any other gives a 500.
     *
     * @param titles gives the reason phrase of a status
     */
    public static Response error(RuntimeException failure, IntFunction<String> titles) {
        return new Errors(titles).of(failure);
    }

    /** Returns all routes. */
    public List<JsonApiRoute> routes() {
        return registry.all().stream()
                .flatMap(resource -> Routes.of(resource).stream())
                .toList();
    }

    /**
     * Carries out a request.
     *
     * @param resources those of {@link #of}, with any variables bound for this request
     * @throws IllegalArgumentException if the method is not one of the route's
     */
    public Response answer(Resources resources, Request request) throws IOException {
        if (!request.route().methods().contains(request.method())) {
            throw new IllegalArgumentException("The route " + request.route().pattern() + " takes only "
                    + request.route().methods() + ".");
        }
        return new Exchange(resources, registry, request).answer();
    }
}
