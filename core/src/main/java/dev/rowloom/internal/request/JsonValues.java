package dev.rowloom.internal.request;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import java.io.IOException;
import java.io.InputStream;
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

    private final JsonParser parser;
    private final RequestLimits limits;

    private JsonValues(JsonParser parser, RequestLimits limits) {
        this.parser = parser;
        this.limits = limits;
    }

    /** Returns the document's value, or null if the text is blank. */
    public static @Nullable Object parse(String text, String path, RequestLimits limits) {
        requireSize(text.length(), path, limits);
        requireSize(sizeOf(text), path, limits);
        String json = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), json)) {
            Object value = parser.nextToken() == null ? null : new JsonValues(parser, limits).value(path, 0);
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

    static int sizeOf(String text) {
        return text.getBytes(StandardCharsets.UTF_8).length;
    }

    static void requireSize(long bytes, String path, RequestLimits limits) {
        Invalid.requireWithin(limits, Limit.MAX_BODY_BYTES, bytes, path, "bytes");
    }

    private @Nullable Object value(String path, int depth) {
        JsonToken token = parser.currentToken();
        if (token.isStructStart()) {
            // A level of a filter takes two of JSON under "and" and "or".
            Invalid.requireWithin(limits, Limit.MAX_DEPTH, (depth - EXTRA_LEVELS + 2) / 2, path, "levels");
            return token == JsonToken.START_OBJECT ? object(path, depth + 1) : array(path, depth + 1);
        }
        if (token.isNumeric()) {
            return Numbers.parse(parser.getString(), path);
        }
        if (token.isBoolean()) {
            return token == JsonToken.VALUE_TRUE;
        }
        return token == JsonToken.VALUE_NULL ? null : parser.getString();
    }

    private Map<String, @Nullable Object> object(String path, int depth) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String name = parser.currentName();
            if (members.containsKey(name)) {
                throw Invalid.at(
                        Invalid.child(path, name),
                        "The key is repeated, and one of the two would be lost. Merge them, or in a filter put both under \"and\".");
            }
            parser.nextToken();
            members.put(name, value(Invalid.child(path, name), depth));
        }
        return Collections.<String, @Nullable Object>unmodifiableMap(members);
    }

    private List<@Nullable Object> array(String path, int depth) {
        List<@Nullable Object> elements = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            Invalid.requireWithin(limits, Limit.MAX_VALUES, elements.size() + 1L, path, "values");
            elements.add(value(path + "[" + elements.size() + "]", depth));
        }
        return Collections.<@Nullable Object>unmodifiableList(elements);
    }

    private static String place(@Nullable TokenStreamLocation location) {
        return location == null ? "" : " at line " + location.getLineNr() + ", column " + location.getColumnNr();
    }
}
