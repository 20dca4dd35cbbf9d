package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.HeadlessChromium;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;

/** The page of {@code calc --report} in headless Chromium. Its screenshots go to target/screenshots. */
@SlowTest
class ReportBrowserTest {
    private static final String MARKUP = "</title></style>\"><img src=x onerror=alert(1)>&amp;";

    /** Names each chart label that overlaps another or leaves the screen, and the page if it is too wide. */
    private static final String LAYOUT_FAULTS = """
            const width = document.documentElement.clientWidth;
            const faults = document.documentElement.scrollWidth > width ? ['page'] : [];
            for (const chart of document.querySelectorAll('.chart')) {
              const labels = [...chart.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]).filter(([, box]) => box.width);
              for (const [text, a] of labels) {
                const overlaps = labels.some(([, b]) => a !== b && a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom);
                if (overlaps || a.left < 0 || a.right > width) faults.push(text);
              }
            }
            return faults.join(' ');""";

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
    void itShowsMarkupAsTextAndFitsEachScreenInEitherColour() throws IOException {
        Path folder = Files.createDirectory(scratch.resolve("folder"));
        TwoShareFolder.in(folder)
                .keys(
                        "name = '" + MARKUP + "'",
                        "[[index]]\nid='<b>UP</b>'\ntype='leveraged'\nfactor=3\nunderlying='X'\nbase_date=2025-06-02\nbase_level=1000000")
                .file(
                        "compositions.csv",
                        "date,basket,symbol,shares",
                        "2025-06-02,X,<B>A</B>,1000",
                        "2025-06-02,X,BBB,1000")
                .file(
                        "closes.csv",
                        "date,symbol,price",
                        "2025-06-02,<B>A</B>,100",
                        "2025-06-02,BBB,100",
                        "2025-09-02,BBB,70",
                        "2026-01-30,BBB,120")
                .file("actions.csv", "date,symbol,type,amount", "2025-06-03,<B>A</B>,special_dividend,10")
                .file("published.csv", "date,index,level", "2025-06-02,X,1000.00", "2025-06-03,X,950.00");
        open(folder);
        assertThat(browser.findElements(By.cssSelector("img, b, script"))).isEmpty();
        assertThat(browser.findElement(By.tagName("main")).getText())
                .contains("X " + MARKUP, "<b>UP</b>", "special dividend of <B>A</B>");
        assertThat(script("return performance.getEntriesByType('resource').length"))
                .isEqualTo("0");
        requireFit("report");
        assertThat(background("screen", "light")).isEqualTo("rgb(255, 255, 255)");
        assertThat(background("screen", "dark")).isEqualTo("rgb(18, 23, 30)");
        assertThat(background("print", "dark")).isEqualTo("rgb(255, 255, 255)");

        background("screen", "dark");
        open(Places.example("rulebooks"));
        requireFit("report-rulebooks");
    }

    private void open(Path folder) {
        Path page = scratch.resolve(folder.getFileName() + ".html");
        Outcome.of("calc", folder, "--report", page).lines();
        browser.get(page.toUri().toString());
    }

    private void requireFit(String name) throws IOException {
        for (int width : new int[] {1200, 660, 360}) {
            browser.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", width, "height", 1600, "deviceScaleFactor", 1, "mobile", false));
            assertThat(script(LAYOUT_FAULTS)).as("%s at %d pixels", name, width).isEmpty();
            Files.write(
                    Files.createDirectories(Path.of("target", "screenshots")).resolve(name + "-" + width + ".png"),
                    browser.getScreenshotAs(OutputType.BYTES));
        }
    }

    private String background(String media, String scheme) {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("media", media, "features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        return script("return getComputedStyle(document.body).backgroundColor");
    }

    private String script(String code) {
        return String.valueOf(browser.executeScript(code));
    }
}
