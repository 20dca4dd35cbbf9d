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
import java.util.Base64;
import java.util.List;
import java.util.Map;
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
    private static final int PHONE_WIDTH = 360;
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

    @Test
    void onAPhoneNothingOverflowsInAnyView() throws IOException {
        String id = "A_FAMILY_WITH_LONG_NAMES_NET_BRL";
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String index = Places.read(scratch.resolve("indices.toml"))
                        .replace("base_level = 100", "base_level = 123456789\ndecimals = 6")
                + "basket = \"ONE\"\nname = \"A simulated index of all shares, net total return, in another currency\"\n";
        Places.write(
                scratch.resolve("indices.toml"),
                Stream.concat(Stream.of(id), IntStream.range(0, 60).mapToObj(i -> "MORE-" + i))
                        .map(each -> index.replace("id = \"ONE\"", "id = \"" + each + "\""))
                        .collect(Collectors.joining()));
        Places.write(scratch.resolve("instruments.csv"), "symbol,currency\nA_LONG_FOREIGN_SYMBOL,BRL\n");
        Places.write(
                scratch.resolve("compositions.csv"),
                "date,basket,symbol,shares\n2025-06-02,ONE,A,1000\n2025-06-02,ONE,A_LONG_FOREIGN_SYMBOL,7\n");
        Places.write(
                scratch.resolve("closes.csv"),
                "date,symbol,price\n2025-06-02,A,100\n2025-06-02,A_LONG_FOREIGN_SYMBOL,123456.789\n2025-06-02,USD/BRL,5.4321\n");
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", PHONE_WIDTH, "height", 740, "deviceScaleFactor", 1, "mobile", true));
        try (Appliance appliance = fixture.start(new CopyOnWriteArrayList<>());
                ConsoleServer console = new ConsoleServer(
                        0,
                        fixture.journal(),
                        Long.MAX_VALUE,
                        new HealthReport(fixture.profile().channels(), Partition.WHOLE))) {
            browser.get(console.address());
            fixture.trade(101);
            fixture.command("ctl", "halt", "A_LONG_FOREIGN_SYMBOL", "--reason", "ticket/".repeat(12))
                    .lines();
            fixture.command("ctl", "override", "A", "103", "--reason", "the feed is stuck")
                    .lines();
            awaitText("#rows", "overridden");
            awaitText("#members", "overridden");
            assertThat(appliance.counters().refusals()).isZero();
            assertFitsThePhone("live");

            browser.findElement(By.id("next")).click();
            awaitText("#count", "page 2 of 2");
            tap("#rows tr:nth-child(2)");
            await().atMost(ApplianceFixture.TIMEOUT).until(() -> text("#id").startsWith("MORE-"));
            assertFitsThePhone("chosen");

            browser.findElement(By.id("filter")).sendKeys("no such index");
            awaitText("#count", "0 indices");
            assertFitsThePhone("empty");

            console.close();
            awaitText("#state", "disconnected");
            assertFitsThePhone("disconnected");
        }
    }

    private void tap(String selector) {
        Object point = browser.executeScript(
                "const row = document.querySelector(arguments[0]); row.scrollIntoView({block: 'center'}); const box = row.getBoundingClientRect(); return {x: box.x + 20, y: box.y + 10}",
                selector);
        browser.executeCdpCommand(
                "Input.dispatchTouchEvent", Map.of("type", "touchStart", "touchPoints", List.of(point)));
        browser.executeCdpCommand("Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
    }

    /** Fails if anything lies outside the page or its panel, is cut off, or scrolls sideways. */
    private void assertFitsThePhone(String view) throws IOException {
        Object picture = browser.executeCdpCommand("Page.captureScreenshot", Map.of("captureBeyondViewport", true))
                .get("data");
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve("phone-" + view + ".png"),
                Base64.getDecoder().decode(String.valueOf(picture)));
        Object overflowing = browser.executeScript("""
    return [...document.querySelectorAll('body, body *')].filter((node) => {
      const box = node.getBoundingClientRect();
      const panel = node.closest('svg, section')?.getBoundingClientRect() ?? { left: 0, right: arguments[0] };
      const isCut = node instanceof HTMLElement && node.clientWidth > 0 && node.scrollWidth > node.clientWidth + 1;
      return box.width > 0 && (isCut || box.left < panel.left - 1 || box.right > Math.min(panel.right, arguments[0]) + 1);
    }).map((node) => node.outerHTML.slice(0, 80)).join(' | ')
    """, PHONE_WIDTH);
        assertThat(overflowing).as(view).isEqualTo("");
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
