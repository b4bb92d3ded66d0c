package dev.rowloom.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.execution.QueryListener;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.logging.LogType;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;

/** Drives the demo page in a real browser. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class DemoPageTest {

    private static final Set<String> RAN = ConcurrentHashMap.newKeySet();

    private static Chromium chromium;
    private static DemoPage page;

    @LocalServerPort
    int port;

    @Autowired
    JdbcTemplate jdbc;

    /** A witness of what ran, apart from the demo's own recorder. */
    @TestConfiguration(proxyBeanMethods = false)
    static class Witness {
        @Bean
        QueryListener witness() {
            return execution -> outcome -> RAN.add(execution.sql().text());
        }
    }

    @BeforeAll
    static void startBrowser() throws IOException {
        chromium = Chromium.start();
        page = new DemoPage(chromium.driver());
    }

    @AfterAll
    static void stopBrowser() {
        if (chromium != null) {
            chromium.close();
        }
    }

    @BeforeEach
    void open() {
        page.open(root());
    }

    @AfterEach
    void theConsoleIsCleanAndNothingCameFromElsewhere() {
        assertThat(page.driver().manage().logs().get(LogType.BROWSER)).isEmpty();
        assertThat(page.list("performance.getEntriesByType('resource').map(entry => entry.name)"))
                .isNotEmpty()
                .allMatch(url -> url.startsWith(root()));
    }

    private String root() {
        return "http://127.0.0.1:" + port + "/";
    }

    private List<String> namesBy(String order) {
        return jdbc.queryForList("select name from track order by " + order, String.class);
    }

    @Test
    void aSearchShowsItsTracksWithTheSqlThatRanItsValuesAndItsTime() {
        page.search("WARP");
        assertThat(page.names()).containsExactly("Shuttle Song", "Selvedge");
        assertThat(page.texts("#rows tr:first-child td"))
                .containsExactly("Shuttle Song", "Loose Threads", "Warp and Weft", "2:43", "$0.89");
        assertThat(page.texts(".bound li")).containsExactly("\"WARP\"", "\"WARP\"", "\"WARP\"", "9");
        assertThat(page.text("#sql-summary")).matches("1 statement in \\d+\\.\\d\\d ms");
        assertThat(page.text("#request")).contains("{\"artist\": {\"containsInsensitive\": \"WARP\"}}");
        assertThat(page.sql()).contains("ilike").isIn(RAN);
    }

    @Test
    void aHeaderSortsBothWaysAndKeepsTheFocus() {
        page.press("Name");
        assertThat(page.names()).isEqualTo(namesBy("name limit 8"));
        assertThat(page.texts("th[aria-sort=ascending]")).containsExactly("Name");
        assertThat(page.driver().switchTo().activeElement()).isEqualTo(page.button("Name"));

        page.press("Name");
        assertThat(page.names()).isEqualTo(namesBy("name desc limit 8"));
        assertThat(page.texts("th[aria-sort=descending]")).containsExactly("Name");
    }

    @Test
    void pagingShowsEveryTrackOnceThereAndBack() {
        page.press("Price");
        List<String> expected = namesBy("unit_price, track_id");
        List<String> there = new ArrayList<>(page.names());
        while (canPress("Next") && there.size() <= expected.size()) {
            page.press("Next");
            there.addAll(page.names());
        }
        assertThat(there).hasSizeGreaterThan(60).isEqualTo(expected);

        List<String> back = new ArrayList<>(page.names());
        while (canPress("Previous") && back.size() <= expected.size()) {
            page.press("Previous");
            back.addAll(0, page.names());
        }
        assertThat(back).isEqualTo(expected);
        assertThat(page.text("#position")).startsWith("Page 1 ");
    }

    private static boolean canPress(String label) {
        return "false".equals(page.button(label).getDomAttribute("aria-disabled"));
    }

    @Test
    void untickingTheArtistDropsItsJoinAndColumn() {
        assertThat(page.sql()).contains("join album", "join artist");
        page.toggle("Artist");
        assertThat(page.sql()).contains("join album").doesNotContain("artist");
        assertThat(page.texts("th")).containsExactly("Name", "Album", "Length", "Price");
        assertThat(page.texts("#joins .joined")).containsExactly("album joined");
    }

    @Test
    void neitherASearchNorASortNorACursorKeepsTheArtistsJoin() {
        page.search("night");
        page.press("Artist");
        page.press("Next");
        page.toggle("Artist");
        assertThat(page.sql()).contains("where").doesNotContain("artist");
        assertThat(page.texts("th")).doesNotContain("Artist");
        assertThat(page.texts("th[aria-sort]")).isEmpty();
        assertThat(page.names()).startsWith("Cartesian Nights");
    }

    @Test
    void noMatchNoTextFieldAndNoFieldAreEachExplained() {
        page.search("no such track");
        assertThat(page.names()).isEmpty();
        assertThat(page.text("#notice")).startsWith("No track matches");
        assertThat(page.sql()).contains("where");

        page.toggle("Name", "Album", "Artist");
        assertThat(page.text("#search-scope")).contains("tick a text field");
        assertThat(page.sql()).contains("from track").doesNotContain("where", "join");

        page.toggle("Length", "Price");
        assertThat(page.text("#notice")).startsWith("Tick a field");
        assertThat(page.texts("td, th, .statement")).isEmpty();
        assertThat(canPress("Next")).isFalse();
    }

    @Test
    void markupInATrackOrInTheSearchBoxStaysText() {
        String markup = "<img src=x onerror=\"document.title='ran'\">";
        jdbc.update("insert into track (track_id, name, milliseconds, unit_price) values (9000, ?, 1, 1)", markup);
        try {
            page.search(markup);
            assertThat(page.names()).containsExactly(markup);
            assertThat(page.text(".bound")).contains("<img src=x onerror=");
            assertThat(page.text("#request")).contains("<img src=x onerror=");
            assertThat(page.texts("main img")).isEmpty();
            assertThat(page.driver().getTitle()).startsWith("Rowloom");
        } finally {
            jdbc.update("delete from track where track_id = 9000");
        }
    }

    @Test
    void aFailedRequestClearsTheOldAnswerAndCanBeTriedAgain() {
        page.driver().executeScript("""
                const realFetch = window.fetch;
                window.fetch = async () => {
                  window.fetch = realFetch;
                  return Response.json({detail: "The <b>store</b> is shut."}, {status: 503});
                };""");
        page.press("Next");
        assertThat(page.text("#notice")).isEqualTo("The <b>store</b> is shut.");
        assertThat(page.texts("td, .statement")).isEmpty();

        page.press("Try again");
        assertThat(page.names()).isEqualTo(namesBy("track_id limit 8 offset 8"));
        assertThat(page.text("#notice")).isEmpty();
    }

    @Test
    void aLateAnswerDoesNotReplaceANewerOne() {
        // Holds back the next answer. Once released, the page has it before any later script runs.
        page.driver().executeScript("""
                const realFetch = window.fetch;
                window.fetch = async (...request) => {
                  window.fetch = realFetch;
                  const body = await (await realFetch(...request)).json();
                  await new Promise(resolve => window.release = resolve);
                  return {ok: true, json: async () => body};
                };""");
        page.button("Name").sendKeys(Keys.ENTER);
        DemoPage.waitUntil(() -> (Boolean) page.driver().executeScript("return 'release' in window"));
        page.press("Length");
        page.driver().executeScript("window.release()");
        assertThat(page.names()).isEqualTo(namesBy("milliseconds, track_id limit 8"));
    }

    @Test
    void aNarrowWindowDoesNotScrollSideways() {
        var window = page.driver().manage().window();
        Dimension wide = window.getSize();
        window.setSize(new Dimension(390, 800));
        try {
            DemoPage.waitUntil(() -> (Boolean) page.driver().executeScript("return innerWidth <= 500"));
            page.toggle("Genre", "Composer");
            assertThat(page.driver().executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .isEqualTo(true);
        } finally {
            window.setSize(wide);
        }
    }
}
