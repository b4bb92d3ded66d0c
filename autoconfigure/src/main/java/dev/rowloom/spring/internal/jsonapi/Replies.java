package dev.rowloom.spring.internal.jsonapi;

import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponse;

/** Sends JSON:API's responses. */
final class Replies {

    private Replies() {}

    static JsonApi.Response error(RuntimeException failure) {
        return JsonApi.error(
                failure instanceof ErrorResponse stated
                        ? new JsonApiException(
                                stated.getStatusCode().value(),
                                Map.of(),
                                Objects.requireNonNullElse(stated.getBody().getDetail(), ""))
                        : failure,
                Replies::title);
    }

    static void send(JsonApi.Response reply, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        response.setStatus(reply.status());
        response.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
        reply.headers().forEach(response::setHeader);
        JsonApi.Json json = reply.json();
        if (json != null) {
            // A filter may have forced one, which the media type must not have.
            response.setCharacterEncoding((String) null);
            response.setContentType(Negotiation.responseType(request));
            json.writeTo(response.getOutputStream());
        }
    }

    private static String title(int status) {
        HttpStatus known = HttpStatus.resolve(status);
        return known == null ? "Error" : known.getReasonPhrase();
    }
}
