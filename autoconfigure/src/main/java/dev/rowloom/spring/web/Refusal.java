package dev.rowloom.spring.web;

import java.util.HashMap;
import java.util.Map;
import org.springframework.http.HttpStatus;

/** A request that is refused for its headers, its method or the form of its document. */
final class Refusal extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final HttpStatus status;
    private final HashMap<String, String> source;

    Refusal(HttpStatus status, Map<String, String> source, String detail) {
        super(detail, null, false, false);
        this.status = status;
        this.source = new HashMap<>(source);
    }

    static Refusal malformed(String pointer, String detail) {
        return new Refusal(HttpStatus.BAD_REQUEST, Map.of("pointer", pointer), detail);
    }

    HttpStatus status() {
        return status;
    }

    Map<String, String> source() {
        return source;
    }
}
