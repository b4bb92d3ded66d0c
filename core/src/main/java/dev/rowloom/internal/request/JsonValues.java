package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;

/** Reads JSON into maps, lists, texts, booleans and exact decimals, and checks the limits as it goes. */
public final class JsonValues {

    /** The size of the body bounds all that the parser's own limits do, and they could not name a path. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();

    /** The request around a filter, a field's operators, and the array of an operand. */
    private static final int EXTRA_LEVELS = 3;

    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private static final RequestLimits STORED = RequestLimits.DEFAULTS
            .with(Limit.MAX_BODY_BYTES, Integer.MAX_VALUE)
            .with(Limit.MAX_VALUES, Integer.MAX_VALUE)
            .with(Limit.MAX_DEPTH, 200);

    /** A small object takes some thirty times its text in the heap, so the size of the body is not bound enough. */
    private static final long MOST_PARTS = 50_000;

    /** An array of the most values is allowed, also where each stands in objects of its own. */
    private static final long PARTS_PER_VALUE = 5;

    private final JsonParser parser;
    private final RequestLimits limits;
    private final String root;
    private final long mostParts;
    private long parts;

    /** The names and indexes that lead to the current value. They become a path only for a fault, as that is slow. */
    private final List<Object> steps = new ArrayList<>();

    private JsonValues(JsonParser parser, String root, RequestLimits limits) {
        this.parser = parser;
        this.root = root;
        this.limits = limits;
        this.mostParts = Math.max(MOST_PARTS, PARTS_PER_VALUE * limits.get(Limit.MAX_VALUES));
    }

    /** Returns the document's value, or null if the text is blank. */
    public static @Nullable Object parse(String text, String path, RequestLimits limits) {
        requireSize(text.length(), path, limits);
        requireSize(sizeOf(text), path, limits);
        String json = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), json)) {
            Object value = parser.nextToken() == null ? null : new JsonValues(parser, path, limits).value();
            if (parser.nextToken() != null) {
                throw Invalid.at(
                        path,
                        "More follows the JSON value" + place(parser.currentTokenLocation()) + ". Send one object.");
            }
            return value;
        } catch (JacksonException e) {
            // The parser's message quotes the text.
            throw Invalid.at(
                    path,
                    "It is not valid JSON" + place(e.getLocation())
                            + ". Put names and texts in straight double quotes, close every bracket, and leave out comments and trailing commas.");
        }
    }

    /** Reads a document that the database holds, which no request's limit bounds. */
    public static @Nullable Object parseStored(String text) {
        return parse(text, "", STORED);
    }

    /** Decodes UTF-8, or UTF-16 that has a byte-order mark. */
    public static String read(InputStream in, RequestLimits limits) throws IOException {
        byte[] bytes = in.readNBytes(limits.get(Limit.MAX_BODY_BYTES));
        requireSize(bytes.length + (in.read() < 0 ? 0L : 1L), "", limits);
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        try {
            return (mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            throw Invalid.at("", "The request is not valid UTF-8. Send it in that encoding.");
        }
    }

    public static int sizeOf(String text) {
        return text.getBytes(StandardCharsets.UTF_8).length;
    }

    public static void requireSize(long bytes, String path, RequestLimits limits) {
        Invalid.requireWithin(limits, Limit.MAX_BODY_BYTES, bytes, path, "bytes");
    }

    private @Nullable Object value() {
        JsonToken token = parser.currentToken();
        if (++parts > mostParts) {
            throw Invalid.at(root, "It passes the limit of " + mostParts + " objects, arrays and values in all.");
        }
        if (token.isStructStart()) {
            // A level of a filter takes two of JSON under "and" and "or".
            requireWithin(Limit.MAX_DEPTH, (steps.size() - EXTRA_LEVELS + 2) / 2, "levels");
            return token == JsonToken.START_OBJECT ? object() : array();
        }
        if (token.isNumeric()) {
            return number();
        }
        if (token.isBoolean()) {
            return token == JsonToken.VALUE_TRUE;
        }
        return token == JsonToken.VALUE_NULL ? null : parser.getString();
    }

    private @Nullable Object valueAt(Object step) {
        steps.add(step);
        Object value = value();
        steps.remove(steps.size() - 1);
        return value;
    }

    private BigDecimal number() {
        try {
            return Numbers.parse(parser.getString(), "");
        } catch (InvalidQueryException e) {
            throw Invalid.at(path(), e.problem());
        }
    }

    private Map<String, @Nullable Object> object() {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String name = parser.currentName();
            if (members.containsKey(name)) {
                throw Invalid.at(
                        Invalid.child(path(), name),
                        "The key is repeated, and one of the two would be lost. Merge them, or in a filter put both under \"and\".");
            }
            parser.nextToken();
            members.put(name, valueAt(name));
        }
        return Collections.<String, @Nullable Object>unmodifiableMap(members);
    }

    private List<@Nullable Object> array() {
        List<@Nullable Object> elements = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            requireWithin(Limit.MAX_VALUES, elements.size() + 1L, "values");
            elements.add(valueAt(elements.size()));
        }
        return Collections.<@Nullable Object>unmodifiableList(elements);
    }

    private void requireWithin(Limit limit, long amount, String things) {
        if (amount > limits.get(limit)) {
            Invalid.requireWithin(limits, limit, amount, path(), things);
        }
    }

    private String path() {
        String path = root;
        for (Object step : steps) {
            path = step instanceof String name ? Invalid.child(path, name) : path + "[" + step + "]";
        }
        return path;
    }

    private static String place(@Nullable TokenStreamLocation location) {
        return location == null ? "" : " at line " + location.getLineNr() + ", column " + location.getColumnNr();
    }
}
