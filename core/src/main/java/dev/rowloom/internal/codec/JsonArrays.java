package dev.rowloom.internal.codec;

import dev.rowloom.UnsupportedFeatureException;
import java.time.temporal.TemporalAccessor;
import java.util.HexFormat;
import java.util.List;
import tools.jackson.core.io.JsonStringEncoder;

/** A long list of values as one JSON array, for engines that have no array parameter. Bytes become hex digits. */
public final class JsonArrays {

    private JsonArrays() {}

    public static String of(List<Object> values) {
        StringBuilder json = new StringBuilder("[");
        for (Object value : values) {
            append(json.append(json.length() > 1 ? "," : ""), value);
        }
        return json.append(']').toString();
    }

    private static void append(StringBuilder json, Object value) {
        if (value instanceof Double real && !Double.isFinite(real)) {
            throw new UnsupportedFeatureException("A long list cannot hold NaN or infinity here. Test for it apart.");
        } else if (value instanceof Number) {
            json.append(value);
        } else if (value instanceof Boolean flag) {
            json.append(flag ? 1 : 0);
        } else if (value instanceof byte[] bytes) {
            quote(json, HexFormat.of().formatHex(bytes));
        } else {
            quote(json, value instanceof TemporalAccessor ? TimeText.format(value) : value.toString());
        }
    }

    private static void quote(StringBuilder json, String text) {
        JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
        json.append('"');
    }
}
