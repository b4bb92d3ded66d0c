package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.internal.text.Urls;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.spi.web.JsonApiRoute;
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
            parameters.forEach((name, values) -> values.forEach(value ->
                    query.add(Urls.encode(name) + "=" + Urls.encode(value).replace("%2C", ","))));
        }
        return base + Routes.path(route, Urls.encode(id), Urls::encode) + query;
    }
}
