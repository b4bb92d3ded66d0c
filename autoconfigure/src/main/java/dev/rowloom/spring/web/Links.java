package dev.rowloom.spring.web;

import dev.rowloom.resource.ResourceRequest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.springframework.web.util.UriUtils;

/**
 * Makes the absolute URLs of one response.
 *
 * @param custom the application's own parameters of the request, which every link keeps
 */
record Links(String base, Map<String, List<String>> custom) {

    String to(Route route, String id) {
        return to(route, id, ResourceRequest.NONE);
    }

    String to(Route route, String id, ResourceRequest request) {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        for (Map<String, List<String>> parameters : List.of(request.parameters(), custom)) {
            parameters.forEach((name, values) -> values.forEach(
                    value -> query.add(encode(name) + "=" + encode(value).replace("%2C", ","))));
        }
        return base + route.path(encode(id), Links::encode) + query;
    }

    private static String encode(String text) {
        return UriUtils.encode(text, StandardCharsets.UTF_8);
    }
}
