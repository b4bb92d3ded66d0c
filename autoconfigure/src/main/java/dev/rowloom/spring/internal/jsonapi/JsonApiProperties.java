package dev.rowloom.spring.internal.jsonapi;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code rowloom.json-api.*} properties.
 *
 * @param path Path under which resource beans are served as JSON:API, such as /api. Nothing is served if it is not set.
 * @param customParameters Query parameters that the application reads itself. They are kept in links, and any other
 *     unknown parameter is refused.
 */
@ConfigurationProperties("rowloom.json-api")
public record JsonApiProperties(String path, @DefaultValue List<String> customParameters) {

    public JsonApiProperties {
        if (!path.strip().matches("/?([\\w~-][\\w.~-]*(/|$))*")) {
            throw new IllegalArgumentException(
                    "rowloom.json-api.path must be a plain path such as /api, with no host or pattern.");
        }
        for (String name : customParameters) {
            if (name.matches("[a-z]*(\\[.*)?")) {
                throw new IllegalArgumentException("JSON:API keeps the parameter \"" + name
                        + "\" for itself. Give it a character outside a-z, as in apiKey.");
            }
        }
    }

    /** Returns the path with a slash at its start and none at its end, so it is empty for the root. */
    public String prefix() {
        return ("/" + path.strip()).replaceFirst("^//", "/").replaceFirst("/$", "");
    }
}
