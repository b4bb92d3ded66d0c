package dev.rowloom.demo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.demo.Wire.Answer;
import dev.rowloom.demo.Wire.Request;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

/** A request as people and their tools write it gives the same rows, or a message that names the cause. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class RequestSpellingTest {

    private static final String CLEAN = """
            {
              "filter": {"composer": {"notEquals": "Zoë"}, "album": {"id": {"equals": 4}}, "unitPrice": {"greaterThan": 1.25}},
              "sort": "album.title, name desc",
              "size": 5
            }
            """;

    @LocalServerPort
    int port;

    private Answer search(byte[] body) {
        return new Wire(port).send(Request.of("POST", "/tracks/search").body(body));
    }

    private Answer invoicesOf(String date) {
        return new Wire(port).send(Request.of("GET", "/api/invoices").parameter("filter[invoice_date]", date));
    }

    private static void assertRefused(Answer answer, String... phrases) {
        assertThat(answer.status()).as(answer.body()).isEqualTo(400);
        assertThat(answer.body()).contains(phrases);
    }

    @Test
    void ordinarySpellingsOfASearchGiveItsRows() {
        Stream<String> texts = Stream.of(
                CLEAN,
                "\uFEFF" + CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r").replace("  ", "\t") + " \n\n",
                CLEAN.replace("album.title, name desc", " Album.Title ,NAME\u00A0 DESC "),
                CLEAN.replace("name desc", "-name"),
                CLEAN.replace("album.title, name desc", "album.title,asc,name,desc"),
                CLEAN.replace("ë", "\\u00EB").replace("1.25", "125E-2").replace("4", "4.0"),
                CLEAN.replace("1.25", "\"1.25\"").replace(": 5", ": \"5\""));
        assertThat(Stream.concat(
                        texts.map(text -> text.getBytes(UTF_8)), Stream.of(("\uFEFF" + CLEAN).getBytes(UTF_16LE))))
                .allSatisfy(body -> assertThat(search(body).<List<Integer>>at("$.items[*].id"))
                        .containsExactly(11, 13));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "filter" | "Filter" | only in case
            unitPrice | unit_price | only in case
            greaterThan | GreaterThan | only in case
            "composer" | "composer " | only in case, spacing
            1.25 | "1,25" | with no spaces or commas
            1.25 | NaN | line 2
            "size": 5 | "size": 5, | trailing commas
            "sort" | “sort” | straight double quotes
            name desc | -name desc | Give a key one direction
            """)
    void anotherSpellingIsNamed(String clean, String written, String message) {
        assertRefused(search(CLEAN.replace(clean, written).getBytes(UTF_8)), message);
    }

    @Test
    void anotherEncodingIsNamed() {
        assertRefused(search(CLEAN.getBytes(ISO_8859_1)), "not valid UTF-8");
    }

    @Test
    void aDateHasOneSpellingAndNoneIsGuessed() {
        assertThat(invoicesOf("2025-02-03").<List<String>>at("$.data[*].id")).containsExactly("2");
        for (String date : List.of(
                "03/02/2025",
                "02/03/2025",
                "03.02.2025",
                "2025/02/03",
                "3 Feb 2025",
                "2025-2-3",
                "2025-02-03T00:00:00",
                " 2025-02-03",
                "2025-02-30")) {
            assertRefused(invoicesOf(date), "filter[invoice_date]", "a date such as 2024-01-31");
        }
    }
}
