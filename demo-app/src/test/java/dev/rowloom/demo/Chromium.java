package dev.rowloom.demo;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless Chromium and its driver, both from the PATH. */
record Chromium(ChromeDriverService service, RemoteWebDriver driver) implements AutoCloseable {

    /** Starts the browser, or skips the calling test if there is none. */
    static Chromium start() throws IOException {
        ChromeOptions options = new ChromeOptions()
                .setBinary(program("chromium"))
                .addArguments(
                        "--headless",
                        "--window-size=1360,1000",
                        "--no-first-run",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync");
        // Chromium refuses to start as root with its sandbox on.
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));

        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(program("chromedriver"))
                .build();
        service.start();
        try {
            // ChromeDriver would also look for DevTools classes of this very browser version, and warn.
            return new Chromium(service, new RemoteWebDriver(service.getUrl(), options, /* enableTracing= */ false));
        } catch (RuntimeException e) {
            service.stop();
            throw e;
        }
    }

    /** Gives the page a width of its own, or for 0 that of the window again. */
    void emulateWidth(int pixels) {
        String command = "{\"cmd\": \"Emulation.setDeviceMetricsOverride\", \"params\": {\"width\": " + pixels
                + ", \"height\": 0, \"deviceScaleFactor\": 0, \"mobile\": false}}";
        URI endpoint = URI.create(service.getUrl() + "/session/" + driver.getSessionId() + "/goog/cdp/execute");
        HttpClient.newHttpClient()
                .sendAsync(
                        HttpRequest.newBuilder(endpoint)
                                .version(HttpClient.Version.HTTP_1_1)
                                .POST(HttpRequest.BodyPublishers.ofString(command))
                                .build(),
                        HttpResponse.BodyHandlers.discarding())
                .join();
    }

    private static File program(String name) {
        Optional<Path> found = Stream.of(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(directory -> Path.of(directory, name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
        if (found.isPresent()) {
            return found.get().toFile();
        }
        String reason = name + " is not on the PATH";
        if (System.getenv("TEST_REQUIRE_BROWSER") != null) {
            throw new IllegalStateException("TEST_REQUIRE_BROWSER is set, but " + reason);
        }
        System.out.println("SKIPPED the browser tests: " + reason);
        return abort(reason);
    }

    @Override
    public void close() {
        try {
            driver.quit();
        } finally {
            service.stop();
        }
    }
}
