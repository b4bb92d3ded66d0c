package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.resource.read.PageChoice;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiException;
import java.net.HttpURLConnection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes failures as error documents. Only messages that were made for clients go into one. */
public final class Errors {

    private static final int UNPROCESSABLE = 422;

    private final IntFunction<String> titles;

    public Errors(IntFunction<String> titles) {
        this.titles = titles;
    }

    public JsonApi.Response of(RuntimeException failure) {
        if (failure instanceof InvalidQueryException invalid) {
            return document(List.of(ofParameter(invalid)));
        }
        if (failure instanceof ResourceException refused) {
            return document(
                    refused.problems().stream().map(this::ofProblem).distinct().toList());
        }
        if (failure instanceof JsonApiException refusal) {
            return document(List.of(error(refusal.status(), refusal.getMessage(), refusal.source())));
        }
        return document(List.of(error(
                HttpURLConnection.HTTP_INTERNAL_ERROR,
                "The server could not answer. Its log has the cause.",
                Map.of())));
    }

    private Map<String, Object> ofParameter(InvalidQueryException failure) {
        Map<String, Object> error = error(
                HttpURLConnection.HTTP_BAD_REQUEST,
                failure.getMessage(),
                failure.path().isEmpty() ? Map.of() : Map.of("parameter", failure.path()));
        if (!failure.choices().isEmpty()) {
            error.put("meta", Map.of("choices", failure.choices()));
        }
        if (failure.getCause() instanceof PageChoice.ProfileError known) {
            error.put("links", Map.of("type", JsonApi.CURSOR_PROFILE + known.getMessage()));
            if (known.largestSize() > 0) {
                error.put("meta", Map.of("page", Map.of("maxSize", known.largestSize())));
            }
        }
        return error;
    }

    private Map<String, Object> ofProblem(ResourceException.Problem problem) {
        int status = switch (problem.reason()) {
            case NOT_FOUND -> HttpURLConnection.HTTP_NOT_FOUND;
            case FORBIDDEN -> HttpURLConnection.HTTP_FORBIDDEN;
            case CONFLICT -> HttpURLConnection.HTTP_CONFLICT;
            case INVALID -> UNPROCESSABLE;
            case STALE -> HttpURLConnection.HTTP_PRECON_FAILED;
        };
        return error(
                status,
                problem.detail(),
                problem.pointer().isEmpty() ? Map.of() : Map.of("pointer", problem.pointer()));
    }

    private Map<String, Object> error(int status, @Nullable String detail, Map<String, String> source) {

        Map<String, Object> error = new LinkedHashMap<>();
        error.put("status", String.valueOf(status));
        error.put("title", titles.apply(status));
        if (detail != null && !detail.isEmpty()) {
            error.put("detail", detail);
        }
        if (!source.isEmpty()) {
            error.put("source", source);
        }
        return error;
    }

    /** Errors of different statuses share the most general one. */
    private static JsonApi.Response document(List<Map<String, Object>> errors) {
        List<String> statuses = errors.stream()
                .map(error -> String.valueOf(error.get("status")))
                .distinct()
                .toList();
        return Responses.of(
                statuses.size() == 1 ? Integer.parseInt(statuses.get(0)) : HttpURLConnection.HTTP_BAD_REQUEST,
                Map.of(),
                Map.of("errors", errors));
    }
}
