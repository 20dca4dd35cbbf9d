package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String TEXT = "name = \"A\u00E7\u00E3o \u20AC\"\nid = 1\n";

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,false",
        "UTF-16LE,true",
        "UTF-16BE,false",
        "UTF-16BE,true",
        "UTF-32LE,true",
        "UTF-32BE,true",
        "windows-1252,false"
    })
    void decodesPlainAndGzipped(Charset charset, boolean marked) {
        byte[] content = ((marked ? "\uFEFF" : "") + TEXT.replace("\n", "\r\n")).getBytes(charset);

        assertThat(read(content)).isEqualTo(TEXT);
        assertThat(read(Samples.gzip(content))).isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252"})
    void decodesAnAccentFarIntoTheFile(Charset charset) {
        String text = "# plain\n".repeat(10_000) + TEXT;

        assertThat(read(text.getBytes(charset))).isEqualTo(text);
    }

    @Test
    void anotherCodePageNeedsTheKeyWhichLeavesUnicodeAlone() {
        String name = "\u0413\u0430\u0437\u043F\u0440\u043E\u043C";
        Charset cyrillic = Charset.forName("windows-1251");
        FileConventions declared = new FileConventions(null, null, null, cyrillic);
        byte[] content = ("symbol\n" + name).getBytes(cyrillic);

        assertThatThrownBy(() -> Samples.read(content, FileConventions.NONE, "symbol"))
                .hasMessageContainingAll(":2:", "encoding = ");
        assertThat(Samples.read(content, declared, "symbol")).isEqualTo(name);
        assertThat(Samples.read(Samples.bytes("symbol~" + name), declared, "symbol"))
                .isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({
        "504b030414, workbook",
        "255044460affd8000141, binary data",
        "c3a70ae720, neither UTF-8 nor",
        "efbbbf610a62e720, :2: some bytes are not valid"
    })
    void refusesWhatIsNotText(String hex, String message) {
        assertThatThrownBy(() -> read(HexFormat.of().parseHex(hex))).hasMessageContaining(message);
    }

    @Test
    void refusesGzipCutAtAnyByte() {
        byte[] packed = Samples.gzip(Samples.bytes("symbol,price~A,1~B,2~"));
        for (int length = 2; length < packed.length; length++) {
            byte[] cut = Arrays.copyOf(packed, length);
            assertThatThrownBy(() -> Samples.read(cut, FileConventions.NONE, "price"))
                    .hasMessageContaining("cut off");
        }
    }

    @Test
    void enforcesItsLimits() {
        String longest = "x".repeat(CheckedText.MAX_LINE_CHARS);

        assertThat(Samples.read("symbol~" + longest, "symbol")).isEqualTo(longest);
        assertThatThrownBy(() -> Samples.read("symbol~" + longest + "x", "symbol"))
                .hasMessageContaining(":2: the line is longer");
        assertThatThrownBy(() -> Samples.read("symbol~\"" + "x~".repeat(100_000), "symbol"))
                .hasMessageContaining(":2: a quoted cell");
        assertThatThrownBy(() -> read(Samples.bytes("~".repeat(TextFile.MAX_CHARS + 1))))
                .hasMessageContaining("the file is longer");
    }

    @Test
    void refusesMissingFilesAndFolders(@TempDir Path dir) {
        assertThatThrownBy(() -> TextFile.read(dir.resolve("none"))).hasMessageContaining("no such file");
        assertThatThrownBy(() -> CsvTable.open(dir, FileConventions.NONE)).hasMessageContaining("a folder");
    }

    private static String read(byte[] content) {
        return Samples.withFile(content, TextFile::read);
    }
}
