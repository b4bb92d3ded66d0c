package dev.rowloom.spi.web;

import dev.rowloom.RowloomException;
import java.util.HashMap;
import java.util.Map;

/** A request that is refused for its URL, its headers, its method or the form of its document. */
public final class JsonApiException extends RowloomException {

    private static final long serialVersionUID = 1L;

    private final int status;
    private final HashMap<String, String> source;

    /**
     * Creates a refusal.
     *
     * @param source what is at fault, as a {@code header} or a {@code pointer}, or empty
     * @param detail what the client is told, or empty
     */
    public JsonApiException(int status, Map<String, String> source, String detail) {
        super(detail);
        this.status = status;
        this.source = new HashMap<>(source);
    }

    /** Returns the HTTP status. */
    public int status() {
        return status;
    }

    /** Returns the error's member {@code source}. */
    public Map<String, String> source() {
        return Map.copyOf(source);
    }
}
