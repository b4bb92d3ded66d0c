package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Samples;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JsonExtractionTest {

    private static final String TEXT = "\"x\\\"\\u00e9\\n😀\\\\\"";
    private static final List<String> VALUES = List.of(
            TEXT,
            "\"1\"",
            "\"null\"",
            "\"\"",
            "1",
            "-2.0",
            "1.5",
            "1e2",
            "9007199254740993",
            "true",
            "false",
            "null",
            "[7]",
            "{\"k\": 8}");

    private static String document(String value) {
        return "{\"a b\": [0, {\"v\": " + value + "}]}";
    }

    private static <R> Function<String, R> only(Map<String, R> byValue) {
        Map<String, R> byDocument = new HashMap<>();
        byValue.forEach((value, result) -> byDocument.put(document(value), result));
        return byDocument::get;
    }

    private static Samples<String, JsonExpr> documents(Database database) {
        return new Samples<>(
                database,
                "$json",
                JSON,
                Stream.concat(VALUES.stream().map(JsonExtractionTest::document), Stream.of("{}", "[]", "3", "null"))
                        .toList());
    }

    @OnEveryEngine
    void aValueOfAnotherTypeIsNull(Database database) {
        var documents = documents(database);
        String path = "$.\"a b\"[1].v";
        documents.agree(
                json -> json.extract(path, STRING),
                only(Map.of(TEXT, "x\"é\n😀\\", "\"1\"", "1", "\"null\"", "null", "\"\"", "")));
        documents.agree(json -> json.extract(path, BOOLEAN), only(Map.of("true", true, "false", false)));
        documents.agree(json -> json.extract(path, INT), only(Map.of("1", 1, "-2.0", -2, "1e2", 100)));
        documents.agree(
                json -> json.extract(path, BIGINT),
                only(Map.of("1", 1L, "-2.0", -2L, "1e2", 100L, "9007199254740993", 9007199254740993L)));
        documents.agree(
                json -> json.extract(path, DOUBLE),
                only(Map.of("1", 1.0, "-2.0", -2.0, "1.5", 1.5, "1e2", 100.0, "9007199254740993", 0x1p53)));
        documents.agree(
                json -> json.extract(path, DECIMAL),
                only(Map.of(
                        "1",
                        BigDecimal.ONE,
                        "-2.0",
                        new BigDecimal(-2),
                        "1.5",
                        new BigDecimal("1.5"),
                        "1e2",
                        new BigDecimal(100),
                        "9007199254740993",
                        new BigDecimal("9007199254740993"))));
    }

    @OnEveryEngine
    void aStepFindsNothingInAValueOfAnotherShape(Database database) {
        var documents = documents(database);
        documents.agree(json -> json.extract("$.\"a b\"[1].v[0]", INT), only(Map.of("[7]", 7)));
        documents.agree(json -> json.extract("$.\"a b\"[1].v").extract("$.k", INT), only(Map.of("{\"k\": 8}", 8)));
        documents.agree(json -> json.extract("$.\"a b\".v", INT), json -> null);
        documents.agree(json -> json.extract("$", INT), Map.of("3", 3)::get);
        documents.expect(json -> json.extract("$.\"a b\"[0]"), json -> json.contains("a b") ? "0" : null);
        documents.agree(
                json -> json.extract("$.\"a b\"[1].v").isNotNull().nullIfValue(false),
                json -> (json.contains("a b") && !json.equals(document("null"))) ? true : null);
    }

    @OnEveryEngine
    void anExtractedValueIsAGroupKey(Database database) {
        final class Note extends Table<Note> {
            final JsonExpr body = column("body", JSON);

            Note() {
                super("note", Note::new);
            }
        }
        Note note = new Note();
        database.table("note", "body $json");
        for (String kind : List.of("b", "a", "b")) {
            database.db()
                    .insertInto(note)
                    .set(note.body, "{\"kind\": \"" + kind + "\"}")
                    .executeInsert();
        }
        TextExpr kind = note.body.extract("$.kind", STRING);
        assertThat(database.db()
                        .selectFrom(note)
                        .groupBy(kind)
                        .select(kind.concat(countAll().asString()))
                        .orderBy(kind.asc())
                        .executeSelectMany())
                .containsExactly("a1", "b2");
    }

    @Test
    void whatCannotBeExtractedIsRefused() {
        JsonExpr json = param("{}", JSON);
        assertRefused(() -> json.extract("$.a", LOCAL_DATE), "LOCAL_DATE", "asLocalDate()");
        assertRefused(() -> json.extract("$[*]"), "wildcards");
    }
}
