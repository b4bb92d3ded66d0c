package dev.rowloom.spring.web;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.resource.read.PageChoice;
import dev.rowloom.resource.ResourceException;
import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponse;

/** Writes failures as error documents. Only messages that were made for clients go into one. */
final class Errors {

    private static final int UNPROCESSABLE = 422;

    private Errors() {}

    static Reply of(RuntimeException failure) {
        if (failure instanceof InvalidQueryException invalid) {
            return document(List.of(ofParameter(invalid)));
        }
        if (failure instanceof ResourceException refused) {
            return document(refused.problems().stream()
                    .map(Errors::ofProblem)
                    .distinct()
                    .toList());
        }
        if (failure instanceof Refusal refusal) {
            return document(List.of(error(refusal.status().value(), refusal.getMessage(), refusal.source())));
        }
        return document(List.of(
                failure instanceof ErrorResponse stated
                        ? error(stated.getStatusCode().value(), stated.getBody().getDetail(), Map.of())
                        : error(
                                HttpServletResponse.SC_INTERNAL_SERVER_ERROR,
                                "The server could not answer. Its log has the cause.",
                                Map.of())));
    }

    private static Map<String, Object> ofParameter(InvalidQueryException failure) {
        Map<String, Object> error = error(
                HttpServletResponse.SC_BAD_REQUEST,
                failure.getMessage(),
                failure.path().isEmpty() ? Map.of() : Map.of("parameter", failure.path()));
        if (!failure.choices().isEmpty()) {
            error.put("meta", Map.of("choices", failure.choices()));
        }
        if (failure.getCause() instanceof PageChoice.ProfileError known) {
            error.put("links", Map.of("type", Negotiation.CURSOR_PROFILE + "/" + known.getMessage()));
            if (known.largestSize() > 0) {
                error.put("meta", Map.of("page", Map.of("maxSize", known.largestSize())));
            }
        }
        return error;
    }

    private static Map<String, Object> ofProblem(ResourceException.Problem problem) {
        int status = switch (problem.reason()) {
            case NOT_FOUND -> HttpServletResponse.SC_NOT_FOUND;
            case FORBIDDEN -> HttpServletResponse.SC_FORBIDDEN;
            case CONFLICT -> HttpServletResponse.SC_CONFLICT;
            case INVALID -> UNPROCESSABLE;
        };
        return error(
                status,
                problem.detail(),
                problem.pointer().isEmpty() ? Map.of() : Map.of("pointer", problem.pointer()));
    }

    private static Map<String, Object> error(int status, @Nullable String detail, Map<String, String> source) {
        HttpStatus known = HttpStatus.resolve(status);
        Map<String, Object> error = new LinkedHashMap<>();
        error.put("status", String.valueOf(status));
        error.put("title", known == null ? "Error" : known.getReasonPhrase());
        if (detail != null) {
            error.put("detail", detail);
        }
        if (!source.isEmpty()) {
            error.put("source", source);
        }
        return error;
    }

    /** Errors of different statuses share the most general one. */
    private static Reply document(List<Map<String, Object>> errors) {
        List<String> statuses = errors.stream()
                .map(error -> String.valueOf(error.get("status")))
                .distinct()
                .toList();
        return Reply.of(
                statuses.size() == 1 ? Integer.parseInt(statuses.get(0)) : HttpServletResponse.SC_BAD_REQUEST,
                Map.of("errors", errors));
    }
}
