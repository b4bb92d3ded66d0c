package dev.rowloom.demo;

import dev.rowloom.dynamic.Picked;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.SequenceWriter;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.dataformat.csv.CsvMapper;
import tools.jackson.dataformat.csv.CsvSchema;

/** Sends the picked fields of flat records as a CSV file, each row as it is read. */
final class CsvExport {

    /** What a spreadsheet would run as a formula. Some take the full-width signs too, and pass over leading space. */
    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}\\p{Cf}]*[=+@＝＋－＠-]");

    // Closing the response after a failure would make half a file look whole.
    private static final CsvMapper CSV = CsvMapper.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .build();

    private CsvExport() {}

    /** @param fields those that were picked, or none for all */
    static <R extends Record> void write(
            Stream<Picked<R>> rows, Class<R> type, List<String> fields, HttpServletResponse response)
            throws IOException {
        List<String> columns = Stream.of(type.getRecordComponents())
                .map(RecordComponent::getName)
                .filter(name ->
                        fields.isEmpty() || fields.stream().map(String::strip).anyMatch(name::equals))
                .toList();
        CsvSchema schema = CsvSchema.builder()
                .addColumns(columns, CsvSchema.ColumnType.STRING)
                .setUseHeader(true)
                .setLineSeparator("\r\n")
                .build();
        response.setContentType("text/csv;charset=UTF-8");
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment()
                        .filename(type.getSimpleName().toLowerCase(Locale.ROOT) + ".csv")
                        .build()
                        .toString());
        try (SequenceWriter file = CSV.writer(schema).writeValues(response.getOutputStream())) {
            rows.forEachOrdered(row -> file.write(
                    columns.stream().map(column -> cell(row.get(column))).toList()));
        }
    }

    private static Object cell(@Nullable Object value) {
        return value == null
                ? ""
                : value instanceof String text && FORMULA.matcher(text).lookingAt() ? "'" + text : value;
    }
}
