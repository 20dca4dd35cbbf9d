package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.rig.HeadlessChromium;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.tool.console.ConsoleServer;
import io.levelwire.gateway.tool.console.HealthReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;

/** The console in headless Chromium. Its screenshots go to target/screenshots. */
@SlowTest
class BrowserTest {
    private static final String MARKUP = "<img src=x onerror=document.body.remove()>";

    @TempDir
    Path scratch;

    private ChromeDriver browser;

    @BeforeEach
    void openBrowser() {
        browser = HeadlessChromium.open(scratch);
    }

    @AfterEach
    void closeBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void itFollowsAnApplianceShowsMarkupAsTextAndNeverLooksLiveWithoutOne() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String index = Places.read(scratch.resolve("indices.toml")) + "basket = \"ONE\"\nname = \"" + MARKUP + "\"\n";
        Places.write(
                scratch.resolve("indices.toml"),
                Stream.concat(
                                Stream.of("ONE", "<b>TWO</b>"),
                                IntStream.range(0, 118).mapToObj(i -> "MORE-" + i))
                        .map(id -> index.replace("id = \"ONE\"", "id = \"" + id + "\""))
                        .collect(Collectors.joining()));
        try (Appliance appliance = fixture.start(new CopyOnWriteArrayList<>());
                ConsoleServer console = new ConsoleServer(
                        0,
                        fixture.journal(),
                        Long.MAX_VALUE,
                        new HealthReport(fixture.profile().channels(), Partition.WHOLE))) {
            browser.get(console.address());
            fixture.trade(101);
            awaitText("#level", "101.00 +1.00%");
            assertThat(appliance.counters().refusals()).isZero();
            assertThat(text("#state")).isEqualTo("live");
            assertThat(text("#count")).isEqualTo("120 indices, page 1 of 3");
            assertThat(text("#members")).contains("A", "101", "trade");
            assertThat(text("#causes")).contains("+1.000");
            assertThat(browser.findElements(By.cssSelector("#chart .line, #latency rect")))
                    .hasSizeGreaterThan(1);

            browser.findElement(By.id("next")).click();
            awaitText("#count", "page 2 of 3");
            browser.findElement(By.id("filter")).sendKeys("<b>");
            awaitText("#count", "1 index");
            fixture.command("ctl", "hold", "<b>TWO</b>", "--reason", MARKUP).lines();
            awaitText("#alarms", MARKUP);
            assertThat(List.of(text("#id"), text("#name"))).containsExactly("<b>TWO</b>", MARKUP);
            assertThat(browser.findElements(By.cssSelector("img, b"))).isEmpty();
            screenshot("markup");

            browser.findElement(By.id("filter")).sendKeys("\b\b\b");
            awaitText("#statuses", "119 live");
            browser.findElement(By.cssSelector("[data-status=held]")).click();
            awaitText("#count", "1 index");
            browser.findElement(By.cssSelector("[data-status=held]")).click();
            awaitText("#count", "120 indices");
            console.close();
            awaitText("#state", "disconnected");
        }

        assertThat(text("#warning")).contains("Nothing here is current");
        assertThat(text("body")).doesNotContainPattern("\\blive\\b").contains("no-signal");
        assertThat(browser.findElement(By.tagName("main")).getCssValue("filter"))
                .isEqualTo("grayscale(1)");
        screenshot("disconnected");
    }

    private String text(String selector) {
        return String.valueOf(browser.executeScript(
                "return [...document.querySelector(arguments[0]).childNodes].map(node => node.innerText ?? node.data).join('').replace('LIVE', 'live')",
                selector));
    }

    private void awaitText(String selector, String text) {
        await().atMost(ApplianceFixture.TIMEOUT)
                .untilAsserted(() -> assertThat(text(selector)).contains(text));
    }

    private void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
    }
}
