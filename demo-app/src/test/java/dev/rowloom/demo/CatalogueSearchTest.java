package dev.rowloom.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import dev.rowloom.execution.QueryListener;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.annotation.Bean;
import org.springframework.web.util.HtmlUtils;

/** The demo page's route, and the page's copy of its code. Neither needs a browser. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class CatalogueSearchTest {

    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final List<String> CONCURRENT_NAMES = List.of("Selvedge", "Coalesce", "Bloat");

    @LocalServerPort
    int port;

    /** Holds each statement until all have started, so that the requests really overlap. */
    @TestConfiguration(proxyBeanMethods = false)
    static class Overlap {
        @Bean
        QueryListener meetingPoint() {
            CountDownLatch missing = new CountDownLatch(CONCURRENT_NAMES.size());
            return execution -> {
                missing.countDown();
                await().atMost(Duration.ofSeconds(30)).until(() -> missing.getCount() == 0);
                return outcome -> {};
            };
        }
    }

    private CompletableFuture<HttpResponse<String>> searchByName(String name) {
        String json = "{\"fields\": [\"name\"], \"filter\": {\"name\": {\"equals\": \"" + name + "\"}}, \"size\": 1}";
        return HTTP.sendAsync(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/catalogue/search"))
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(json))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void concurrentRequestsEachGetOnlyTheirOwnStatement() {
        var responses = CONCURRENT_NAMES.stream().map(this::searchByName).toList();
        for (int i = 0; i < responses.size(); i++) {
            String name = CONCURRENT_NAMES.get(i);
            var answer = JsonPath.parse(responses.get(i).join().body());
            assertThat(answer.<List<String>>read("$.page.items[*].name")).containsExactly(name);
            assertThat(answer.<List<Object>>read("$.statements[*].values")).containsExactly(List.of(name, 2));
            assertThat(answer.<String>read("$.statements[0].sql")).contains("where track.name = ?");
            assertThat(answer.<Double>read("$.statements[0].milliseconds")).isPositive();
        }
    }

    @Test
    void thePagesJavaIsTheRealSource() throws Exception {
        Matcher snippet = Pattern.compile("(?s)<pre id=\"java\"[^>]*>(.*?)</pre>")
                .matcher(Files.readString(Path.of("src/main/resources/static/index.html")));
        assertThat(snippet.find()).isTrue();
        String source = Files.readString(Path.of("src/main/java/dev/rowloom/demo/CatalogueController.java"));
        assertThat(HtmlUtils.htmlUnescape(snippet.group(1)).split("\n\n"))
                .hasSize(4)
                .allSatisfy(part -> assertThat(source).containsIgnoringWhitespaces(part));
    }
}
