package dev.rowloom.demo;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriver;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.remote.RemoteWebDriver;

/** What a visitor does and sees. The page is busy from the moment of an action, so each waits until it is not. */
record DemoPage(RemoteWebDriver driver) {

    static void waitUntil(Callable<Boolean> condition) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(30))
                .until(condition);
    }

    void open(String url) {
        driver.get(url);
        settle();
    }

    void search(String text) {
        find("#search").sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
        settle();
    }

    void toggle(String... labels) {
        for (String label : labels) {
            driver.findElement(By.xpath("//label[.='" + label + "' or span[1]='" + label + "']"))
                    .click();
            settle();
        }
    }

    /** Chooses an option of a list by its label. */
    void choose(String selector, String label) {
        find(selector).findElement(By.xpath("option[.='" + label + "']")).click();
        settle();
    }

    /** Goes back, or does whatever else ends at this address. */
    void navigate(Consumer<WebDriver.Navigation> step, String query) {
        step.accept(driver.navigate());
        waitUntil(() -> query.equals(driver.executeScript("return location.search")));
        settle();
    }

    /** Presses a button, by keyboard. */
    void press(String label) {
        button(label).sendKeys(Keys.ENTER);
        settle();
    }

    WebElement button(String label) {
        return driver.findElement(By.xpath("//button[.='" + label + "']"));
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    String text(String selector) {
        return find(selector).getText();
    }

    List<String> texts(String selector) {
        return list("[...document.querySelectorAll(arguments[0])].map(found => found.textContent)", selector);
    }

    List<String> list(String expression, Object... arguments) {
        List<?> values = (List<?>) driver.executeScript("return " + expression, arguments);
        return values.stream().map(String.class::cast).toList();
    }

    List<String> names() {
        return texts("#rows td:first-child");
    }

    String sql() {
        return String.join("\n", texts(".statement"));
    }

    void settle() {
        waitUntil(() -> "false".equals(find("#catalogue").getDomAttribute("aria-busy")));
    }
}
