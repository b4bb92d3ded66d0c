package dev.rowloom.codegen.internal.source;

import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;

/** Writes a type of the engine's own: a constant of {@code NativeTypes} if there is one, and else its text. */
final class NativeTypeSource {

    private static final String EXPR = "dev.rowloom.expr.";
    private static final String TEXT = "java.lang.String";
    private static final Map<String, String> RANGES = Map.of(
            "int4range",
            "java.lang.Integer",
            "int8range",
            "java.lang.Long",
            "numrange",
            "java.math.BigDecimal",
            "daterange",
            "java.time.LocalDate",
            "tsrange",
            "java.time.LocalDateTime",
            "tstzrange",
            "java.time.Instant");

    private NativeTypeSource() {}

    static TypeSource of(String name, Imports imports) {
        BiFunction<String, String, TypeSource> constant = (value, field) -> new TypeSource(
                imports.qualifier(EXPR + "NativeTypes") + "." + name.toUpperCase(Locale.ROOT), value, EXPR + field);
        String bound = RANGES.get(name);
        if (bound != null) {
            return constant.apply(EXPR + "Range<" + bound + ">", "RangeExpr<" + bound + ">");
        }
        return switch (name) {
            case "interval" -> constant.apply(EXPR + "Interval", "Expr<" + EXPR + "Interval>");
            case "inet", "cidr" -> constant.apply(TEXT, "NetworkExpr");
            case "tsvector" -> constant.apply(TEXT, "TextVectorExpr");
            case "vector" -> constant.apply("float[]", "VectorExpr");
            case "set" -> constant.apply("java.util.Set<" + TEXT + ">", "SetExpr");
            default ->
                new TypeSource(
                        imports.sqlTypes("nativeType") + "(" + JavaText.literal(name) + ")",
                        TEXT,
                        EXPR + "Expr<" + TEXT + ">");
        };
    }
}
