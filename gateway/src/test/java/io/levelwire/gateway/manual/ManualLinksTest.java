package io.levelwire.gateway.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualLinksTest {
    /** What both the checkout and the archive have. */
    private static final List<String> SHIPPED =
            List.of("README.md", "CONTRIBUTING.md", "LICENSE", "docs", "examples", "perf-configs");

    @Test
    void everyLinkLeadsToAFileOfTheArchiveAndToAHeadingInIt() {
        assertThat(pages()).hasSizeGreaterThan(40);
        assertThat(pages().flatMap(page -> brokenLinks(Places.HOME, page))).isEmpty();
    }

    @Test
    void theContentsListEveryPage() {
        ManualPage contents = ManualPage.read(Places.HOME.resolve("docs/README.md"));
        assertThat(contents.links().map(link -> target(contents, link)))
                .containsAll(pages().map(ManualPage::file)
                        .filter(file -> file.startsWith(Places.HOME.resolve("docs")) && !file.equals(contents.file()))
                        .toList());
    }

    @Test
    void aMissingFileOrHeadingAndASourceFileAreFound(@TempDir Path home) {
        Places.write(home.resolve("pom.xml"), "");
        Places.write(
                home.resolve("README.md"),
                "# The `first` part\n[a](#the-first-part) [b](#second) ![c](docs/c.png) [d](pom.xml)");

        assertThat(brokenLinks(home, ManualPage.read(home.resolve("README.md"))))
                .containsExactlyInAnyOrder("README.md: #second", "README.md: docs/c.png", "README.md: pom.xml");
    }

    private static Stream<String> brokenLinks(Path home, ManualPage page) {
        return page.links()
                .filter(link -> !isSound(home, page, link))
                .map(link -> home.relativize(page.file()) + ": " + link);
    }

    private static boolean isSound(Path home, ManualPage page, String link) {
        Path target = target(page, link);
        int hash = link.indexOf('#');
        return Files.exists(target)
                && SHIPPED.stream().map(home::resolve).anyMatch(target::startsWith)
                && (hash < 0 || ManualPage.read(target).anchors().anyMatch(link.substring(hash + 1)::equals));
    }

    private static Path target(ManualPage page, String link) {
        return link.startsWith("#")
                ? page.file()
                : page.file().resolveSibling(link.replaceFirst("#.*", "")).normalize();
    }

    private static Stream<ManualPage> pages() {
        return SHIPPED.stream()
                .flatMap(name -> markdownUnder(Places.HOME.resolve(name)).stream())
                .map(ManualPage::read);
    }

    private static List<Path> markdownUnder(Path start) {
        try (Stream<Path> files = Files.walk(start)) {
            return files.filter(file -> file.toString().endsWith(".md")).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
