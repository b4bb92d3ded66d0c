package dev.rowloom.spring.internal.jsonapi;

import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.util.MimeTypeUtils;

/** JSON:API's rules for its media type. No extension is supported, and an unknown profile is ignored. */
final class Negotiation {

    private static final String RULE =
            JsonApi.MEDIA_TYPE + " with no parameter but profile. No extension is supported.";

    private Negotiation() {}

    static void check(HttpServletRequest request) {
        String sent = contentType(request);
        if (isJsonApi(sent) && !isSupported(sent, Set.of("profile"))) {
            throw unsupportedContent();
        }
        List<String> accepted = accepted(request);
        if (!accepted.isEmpty() && accepted.stream().noneMatch(type -> isSupported(type, Set.of("profile", "q")))) {
            throw new JsonApiException(
                    HttpStatus.NOT_ACCEPTABLE.value(), Map.of("header", HttpHeaders.ACCEPT), "Accept " + RULE);
        }
    }

    /** No form can send this type, so another site's page cannot write without CORS. */
    static void requireDocument(HttpServletRequest request) {
        if (!isJsonApi(contentType(request))) {
            throw unsupportedContent();
        }
    }

    /** Names the cursor profile only to a client that asks for it, since clients of JSON:API 1.0 allow no parameter. */
    static String responseType(HttpServletRequest request) {
        return accepted(request).stream().anyMatch(type -> type.contains(JsonApi.CURSOR_PROFILE.replaceFirst("/$", "")))
                ? JsonApi.MEDIA_TYPE + ";profile=\"" + JsonApi.CURSOR_PROFILE + "\""
                : JsonApi.MEDIA_TYPE;
    }

    /** Returns the instances of the media type in the header Accept. */
    static List<String> accepted(HttpServletRequest request) {
        return Collections.list(request.getHeaders(HttpHeaders.ACCEPT)).stream()
                .flatMap(header -> MimeTypeUtils.tokenize(header).stream())
                .filter(Negotiation::isJsonApi)
                .toList();
    }

    /** The header, since a servlet filter may have given the request a character set. */
    private static String contentType(HttpServletRequest request) {
        return Objects.requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_TYPE), "");
    }

    private static boolean isJsonApi(String type) {
        return type.split(";", 2)[0].strip().equalsIgnoreCase(JsonApi.MEDIA_TYPE);
    }

    private static boolean isSupported(String text, Set<String> parameters) {
        try {
            MediaType type = MediaType.parseMediaType(text);
            return type.getQualityValue() > 0
                    && type.getParameters().entrySet().stream().allMatch(parameter -> {
                        String name = parameter.getKey().toLowerCase(Locale.ROOT);
                        return parameters.contains(name)
                                || (name.equals("ext") && parameter.getValue().matches("\"\\s*\""));
                    });
        } catch (InvalidMediaTypeException | NumberFormatException e) { // the parser checks q, but not Q
            return false;
        }
    }

    private static JsonApiException unsupportedContent() {
        return new JsonApiException(
                HttpStatus.UNSUPPORTED_MEDIA_TYPE.value(), Map.of("header", HttpHeaders.CONTENT_TYPE), "Send " + RULE);
    }
}
