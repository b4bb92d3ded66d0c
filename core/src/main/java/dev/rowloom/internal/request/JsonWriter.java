package dev.rowloom.internal.request;

import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;

/** Writes maps, lists, texts, numbers and booleans as JSON. */
public final class JsonWriter {

    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(
                    StreamWriteFeature.AUTO_CLOSE_TARGET,
                    StreamWriteFeature.AUTO_CLOSE_CONTENT,
                    StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    /** Past this, a decimal keeps its exponent and is not written out. */
    private static final int MOST_ZEROS = 100;

    private JsonWriter() {}

    public static String write(@Nullable Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
            write(value, out);
        }
        return text.toString();
    }

    /** Writes UTF-8. After a failure the text stays unfinished, so that no reader takes it for the whole. */
    public static void write(@Nullable Object value, OutputStream bytes) throws IOException {
        try (JsonGenerator out = JSON.createGenerator(ObjectWriteContext.empty(), bytes)) {
            write(value, out);
        } catch (JacksonIOException e) {
            throw e.getCause();
        }
    }

    private static void write(@Nullable Object value, JsonGenerator out) {
        if (value instanceof Map<?, ?> members) {
            out.writeStartObject();
            members.forEach((name, member) -> write(member, out.writeName((String) name)));
            out.writeEndObject();
        } else if (value instanceof Collection<?> elements) {
            out.writeStartArray();
            elements.forEach(element -> write(element, out));
            out.writeEndArray();
        } else if (value instanceof Number number) {
            write(number, out);
        } else if (value instanceof Boolean truth) {
            out.writeBoolean(truth);
        } else if (value == null) {
            out.writeNull();
        } else {
            out.writeString((String) value);
        }
    }

    private static void write(Number number, JsonGenerator out) {
        if (number instanceof BigDecimal decimal) {
            out.writeNumber(
                    Math.abs((long) decimal.scale()) > MOST_ZEROS ? decimal.toString() : decimal.toPlainString());
        } else if ((number instanceof Double || number instanceof Float) && !Double.isFinite(number.doubleValue())) {
            out.writeString(number.toString()); // JSON has no NaN or infinity
        } else {
            out.writeNumber(number.toString());
        }
    }
}
