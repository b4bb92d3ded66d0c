package dev.rowloom.spring.internal.mvc;

import dev.rowloom.InvalidQueryException;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads the parameters of a request, and never only some of them. */
public final class QueryStrings {

    private QueryStrings() {}

    public static Map<String, List<String>> parametersOf(HttpServletRequest request) {
        requireWellEncoded(Objects.requireNonNullElse(request.getQueryString(), ""));
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        try {
            request.getParameterMap().forEach((name, values) -> parameters.put(name, List.of(values)));
        } catch (IllegalStateException refusedByServer) {
            throw new InvalidQueryException(
                    "",
                    "The server cannot read the query string. Give each parameter a name, and send fewer.",
                    List.of());
        }
        return parameters;
    }

    /** Tomcat 10 passes over a parameter that it cannot decode, which would drop the filter. */
    private static void requireWellEncoded(String query) {
        try {
            byte[] bytes = URLDecoder.decode(query, StandardCharsets.ISO_8859_1).getBytes(StandardCharsets.ISO_8859_1);
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw new InvalidQueryException(
                    "",
                    "The query string is not percent-encoded UTF-8. Encode each value, and write % as %25.",
                    List.of());
        }
    }
}
