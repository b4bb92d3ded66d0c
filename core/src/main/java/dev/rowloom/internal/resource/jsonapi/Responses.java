package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.internal.request.JsonWriter;
import dev.rowloom.spi.web.JsonApi;
import java.net.HttpURLConnection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes responses with no mapper, since the settings of the application's must not change a document. */
final class Responses {

    static final JsonApi.Response NO_CONTENT = new JsonApi.Response(HttpURLConnection.HTTP_NO_CONTENT, Map.of(), null);

    private Responses() {}

    static JsonApi.Response of(
            int status, Map<String, String> headers, Map<String, ? extends @Nullable Object> members) {
        Map<String, @Nullable Object> document = new LinkedHashMap<>(members);
        document.put("jsonapi", Map.of("version", "1.1"));
        return new JsonApi.Response(status, headers, out -> JsonWriter.write(document, out));
    }
}
