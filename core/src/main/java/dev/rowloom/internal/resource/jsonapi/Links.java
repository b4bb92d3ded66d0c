package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.spi.web.JsonApiRoute;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Makes the absolute URLs of one response.
 *
 * @param custom the application's own parameters of the request, which every link keeps
 */
record Links(String base, Map<String, List<String>> custom) {

    String to(JsonApiRoute route, String id) {
        return to(route, id, ResourceRequest.NONE);
    }

    String to(JsonApiRoute route, String id, ResourceRequest request) {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        for (Map<String, List<String>> parameters : List.of(request.parameters(), custom)) {
            parameters.forEach((name, values) -> values.forEach(
                    value -> query.add(encode(name) + "=" + encode(value).replace("%2C", ","))));
        }
        return base + Routes.path(route, encode(id), Links::encode) + query;
    }

    private static String encode(String text) {
        // The encoder is for forms, whose rule differs in these three.
        return URLEncoder.encode(text, StandardCharsets.UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~");
    }
}
