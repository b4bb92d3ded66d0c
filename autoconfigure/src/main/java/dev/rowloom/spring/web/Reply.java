package dev.rowloom.spring.web;

import dev.rowloom.internal.request.JsonWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * A response. It is written by hand, since the settings of the application's mapper must not change a document.
 *
 * @param json null for no content
 */
record Reply(
        int status, Map<String, String> headers, @Nullable String json) {

    static final Reply NO_CONTENT = new Reply(HttpServletResponse.SC_NO_CONTENT, Map.of(), null);

    static Reply of(int status, Map<String, ? extends @Nullable Object> members) {
        Map<String, @Nullable Object> document = new LinkedHashMap<>(members);
        document.put("jsonapi", Map.of("version", "1.1"));
        return new Reply(status, Map.of(), JsonWriter.write(document));
    }

    Reply with(String header, String value) {
        return new Reply(status, Map.of(header, value), json);
    }

    void send(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setStatus(status);
        response.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
        headers.forEach(response::setHeader);
        if (json != null) {
            byte[] bytes = json.getBytes(StandardCharsets.UTF_8);
            response.setCharacterEncoding(
                    (String) null); // a filter may have forced one, which the media type must not have
            response.setContentType(Negotiation.responseType(request));
            response.setContentLength(bytes.length);
            response.getOutputStream().write(bytes);
        }
    }
}
