package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.Interval;
import dev.rowloom.expr.Range;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.UnreadableValue;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads and writes the texts that engines have for their own types. */
final class NativeTexts {

    private static final Pattern INTERVAL =
            Pattern.compile("(?:([-+]?\\d+) years? ?)?(?:([-+]?\\d+) mons? ?)?(?:([-+]?\\d+) days? ?)?"
                    + "(?:([-+]?)(\\d+):(\\d\\d):([\\d.]+))?");
    private static final Pattern RANGE = Pattern.compile("([\\[(])\"?([^,\"]*)\"?, ?\"?([^,\"]*)\"?([])])");
    private static final DateTimeFormatter DATE = times(false, false);
    private static final DateTimeFormatter DATE_TIME = times(true, false);
    private static final DateTimeFormatter INSTANT = times(true, true).withZone(ZoneOffset.UTC);
    private static final Map<Kind, List<Object>> INFINITIES = Map.of(
            Kind.LOCAL_DATE, List.of(LocalDate.MIN, LocalDate.MAX),
            Kind.LOCAL_DATE_TIME, List.of(LocalDateTime.MIN, LocalDateTime.MAX),
            Kind.INSTANT, List.of(Instant.MIN, Instant.MAX));
    private static final List<String> INFINITY = List.of("-infinity", "infinity");

    private NativeTexts() {}

    private static DateTimeFormatter times(boolean withTime, boolean withOffset) {
        DateTimeFormatterBuilder format = new DateTimeFormatterBuilder()
                .appendValue(ChronoField.YEAR_OF_ERA, 4, 9, SignStyle.NORMAL)
                .appendPattern("-MM-dd");
        if (withTime) {
            format.appendPattern(" HH:mm:ss").appendFraction(ChronoField.NANO_OF_SECOND, 0, 6, true);
        }
        if (withOffset) {
            format.appendOffset("+HH:mm:ss", "Z");
        }
        return format.optionalStart()
                .appendText(ChronoField.ERA, Map.of(0L, " BC", 1L, ""))
                .toFormatter(Locale.ROOT);
    }

    static Interval interval(String text) {
        if (text.startsWith("P")) {
            String[] parts = text.split("T", -1);
            return new Interval(
                    parts[0].equals("P") ? Period.ZERO : Period.parse(parts[0]),
                    parts.length == 1 ? Duration.ZERO : Duration.parse("PT" + parts[1]));
        }
        Matcher parts = INTERVAL.matcher(text);
        if (text.isEmpty() || !parts.matches()) {
            throw new UnreadableValue(
                    "an interval must be finite, and IntervalStyle must be postgres or iso_8601. Set that, or read it as"
                            + " nativeType(\"interval\").",
                    new IllegalArgumentException("Unknown interval \"" + text + "\""));
        }
        IntUnaryOperator count = group -> parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
        return new Interval(
                Period.of(count.applyAsInt(1), count.applyAsInt(2), count.applyAsInt(3)),
                parts.group(5) == null
                        ? Duration.ZERO
                        : Duration.parse(parts.group(4) + "PT" + parts.group(5) + "H" + parts.group(6) + "M"
                                + parts.group(7) + "S"));
    }

    /** Every IntervalStyle reads ISO 8601 alike. */
    static String text(Interval interval) {
        return interval.period()
                + interval.duration().truncatedTo(ChronoUnit.MICROS).toString().substring(1);
    }

    static Range<Object> range(String text, Kind bound) {
        if (text.equals("empty")) {
            return Range.none();
        }
        Matcher parts = RANGE.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("A range is written as [1,5)");
        }
        return new Range<>(
                bound(parts.group(2), bound),
                parts.group(1).equals("["),
                bound(parts.group(3), bound),
                parts.group(4).equals("]"),
                false);
    }

    private static @Nullable Object bound(String text, Kind kind) {
        if (text.isEmpty()) {
            return null;
        }
        List<Object> infinities = INFINITIES.get(kind);
        if (infinities != null && INFINITY.contains(text)) {
            return infinities.get(INFINITY.indexOf(text));
        }
        return switch (kind) {
            case INT -> Integer.valueOf(text);
            case BIGINT -> Long.valueOf(text);
            case DECIMAL -> new BigDecimal(text);
            case LOCAL_DATE -> LocalDate.parse(text, DATE);
            case LOCAL_DATE_TIME -> LocalDateTime.parse(text, DATE_TIME);
            default -> OffsetDateTime.parse(text, INSTANT).toInstant();
        };
    }

    static String text(Range<?> range) {
        return range.empty()
                ? "empty"
                : (range.lowerInside() ? "[" : "(") + boundText(range.lower()) + "," + boundText(range.upper())
                        + (range.upperInside() ? "]" : ")");
    }

    private static String boundText(@Nullable Object bound) {
        if (!(bound instanceof TemporalAccessor time)) {
            return Objects.toString(bound, "");
        }
        for (List<Object> infinities : INFINITIES.values()) {
            if (infinities.contains(time)) {
                return INFINITY.get(infinities.indexOf(time));
            }
        }
        return time instanceof LocalDate
                ? DATE.format(time)
                : '"' + (time instanceof Instant ? INSTANT : DATE_TIME).format(time) + '"';
    }

    static float[] vector(String text) {
        String[] numbers = text.substring(1, text.length() - 1).split(",", -1);
        float[] vector = new float[numbers.length];
        for (int i = 0; i < vector.length; i++) {
            vector[i] = Float.parseFloat(numbers[i]);
        }
        return vector;
    }

    static Set<String> set(String text) {
        return text.isEmpty()
                ? Set.of()
                : Collections.unmodifiableSet(new LinkedHashSet<>(List.of(text.split(",", -1))));
    }

    static String text(Set<?> labels) {
        if (labels.stream().anyMatch(label -> ((String) label).contains(","))) {
            throw new IllegalArgumentException(
                    "A label of a set cannot have a comma. Give each as an element of its own.");
        }
        return labels.stream().map(String.class::cast).sorted().collect(Collectors.joining(","));
    }
}
