package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
    private static final FileConventions GERMAN = new FileConventions(DateOrder.DMY, ',', ZoneOffset.UTC, null);

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
        date ¦ 45811@14 ¦ 2025-06-03
        date ¦ 45811@31 ¦ 2025-06-03
        date ¦ 45811@22 ¦ 2025-06-03
        date ¦ 45811.75@[$-409]d\\-mmm\\-yy;@ ¦ 2025-06-03
        date ¦ 45810.9999999999@dd/mm/yyyy ¦ 2025-06-03
        date ¦ 03/06/2025 ¦ 2025-06-03
        time ¦ 45811.583333333336@22 ¦ 2025-06-03T14:00:00Z
        time ¦ 45811.583334756942@yyyy-mm-dd hh:mm:ss.000 ¦ 2025-06-03T14:00:00.123Z
        time ¦ 1748959200000001@General ¦ 2025-06-03T14:00:00.000001Z
        price ¦ 0.30000000000000004@General ¦ 0.3
        price ¦ 97.099999999999994@0.0 "days" ¦ 97.1
        price ¦ 1.234@[Red]#,##0 ¦ 1.2340
        price ¦ 1.2E-7@11 ¦ 0.00000012
        price ¦ 7.0000000000000007E-2@10 ¦ 0.07
        price ¦ 1.234 ¦ 1234
        price ¦ <c><f>1+1</f><v>2</v></c> ¦ 2
        symbol ¦ 7203@General ¦ 7203
        symbol ¦ 5@0000 ¦ 0005
        symbol ¦ 0.053@0.0% ¦ 5.3%
        symbol ¦ 5.3@0.0"%" ¦ 5.3
        symbol ¦ A "B";Ç_x000D_ ¦ A "B";Ç
        symbol ¦ <c t='str'><f>A9</f><v>AAA</v></c> ¦ AAA
        flag ¦ <c t='b'><v>1</v></c> ¦ true
        """)
    void aCellIsReadByItsTypeAndFormat(String column, String cell, String value) {
        assertThat(Samples.read(oneSheet(column + "~" + cell), GERMAN, column)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
        price ¦ <c t='e'><f>1/0</f><v>#DIV/0!</v></c> ¦ is a spreadsheet's error
        symbol ¦ <c t='e'><v>#REF!</v></c> ¦ is a spreadsheet's error
        price ¦ <c><f>1+1</f></c> ¦ is a formula without a saved result
        price ¦ 45811@14 ¦ is not a number
        price ¦ 1E+999999999@General ¦ is not a number
        date ¦ 45811@General ¦ format the column as dates
        """)
    void anErrorNamesTheSheetsRow(String column, String cell, String message) {
        byte[] workbook = oneSheet("A title\nin two lines~~~" + column + "~~~" + cell);

        assertThatThrownBy(() -> read(workbook, column)).hasMessageContainingAll(":7: " + column, message);
    }

    @Test
    void notAvailableIsAMissingValueAndNoName() {
        byte[] workbook = oneSheet("symbol~<c t='e'><v>#N/A</v></c>");
        assertThat(read(workbook, "symbol")).isEqualTo("#N/A");

        assertThatThrownBy(() -> Samples.withFile(workbook, file -> {
                    try (CsvTable table = CsvTable.open(file, FileConventions.NONE)) {
                        table.next();
                        return table.requiredText(table.column("symbol"));
                    }
                }))
                .hasMessageContaining("is a spreadsheet's error");
    }

    @Test
    void daysCanCountFrom1904() {
        Workbooks workbook = new Workbooks().with("<workbookPr date1904='1'/>").sheet("S", "date~44349@14");

        assertThat(read(workbook.bytes(), "date")).isEqualTo("2025-06-03");
    }

    @Test
    void aZeroThatStandsForAnUncalculatedFormulaIsRefused() {
        Workbooks workbook = new Workbooks().sheet("S", "price~<c><f>A9</f><v>0</v></c>");
        assertThat(read(workbook.bytes(), "price")).isEqualTo("0");

        assertThatThrownBy(
                        () -> read(workbook.with("<calcPr fullCalcOnLoad='1'/>").bytes(), "price"))
                .hasMessageContaining("without a saved result");
    }

    @Test
    void numberCellsDoNotDecideWhatTextMeans() {
        assertThatThrownBy(() -> read(oneSheet("price~2.5@General~1,234"), "price"))
                .hasMessageContaining("can mean 1234 or 1.234");
        assertThat(read(oneSheet("price~2.5@General~1,234~3,5"), "price")).isEqualTo("2.5 1.234 3.5");
    }

    @Test
    void notesBesideTheTableAreIgnored() {
        assertThat(read(oneSheet("|symbol~|A||checked~|||by me~|B"), "symbol")).isEqualTo("A B");
    }

    @Test
    void theVisibleSheetWithTheColumnsIsRead() {
        byte[] workbook = new Workbooks()
                .sheet("About", "Simulated|for a test|only")
                .sheet("Empty", "")
                .sheet("hidden", "symbol~OLD")
                .sheet("Data", "symbol~A")
                .bytes();

        assertThat(read(workbook, "symbol")).isEqualTo("A");
        assertThat(Samples.<List<String>>withFile(workbook, file -> {
                    try (CsvTable table = CsvTable.open(file, FileConventions.NONE)) {
                        return table.header();
                    }
                }))
                .containsExactly("symbol");
        assertThatThrownBy(() -> read(workbook, "symbol", "price")).hasMessageContainingAll("Data", "has no column");
    }

    @Test
    void ofSeveralSheetsWithTheColumnsOneMustBeNamedAsTheFile(@TempDir Path folder) throws Exception {
        byte[] workbook = new Workbooks()
                .sheet("Draft", "symbol~A")
                .sheet("Actions", "symbol~B")
                .bytes();

        assertThat(Samples.read(
                        Files.write(folder.resolve("actions-2025.xlsx"), workbook), FileConventions.NONE, "symbol"))
                .isEqualTo("B");
        assertThatThrownBy(() -> read(workbook, "symbol")).hasMessageContainingAll("2 sheets", "Draft", "Actions");
    }

    @Test
    void anArchivesOneTableIsRead() {
        assertThat(read(
                        Workbooks.zip(
                                "README.txt",
                                "symbol~is the ticker",
                                "__MACOSX/._a.csv",
                                "\0",
                                "logo.png",
                                "\0",
                                "d/a.csv",
                                "symbol;price~É;1,5"),
                        "symbol",
                        "price"))
                .isEqualTo("É 1.5");
        assertThatThrownBy(() -> read(Workbooks.zip("a.csv", "symbol~A", "b.csv", "symbol~B"), "symbol"))
                .hasMessageContainingAll("2 files", "unpack it");
    }

    @Test
    void aTableThatIsSplitInAnArchiveIsNotReadInPart(@TempDir Path scratch) throws IOException {
        Path file = Files.write(
                scratch.resolve("closes.zip"), Workbooks.zip("closes.csv", "symbol~A", "closes-2.csv", "symbol~B"));

        assertThatThrownBy(() ->
                        CsvTable.open(file, FileConventions.NONE, "symbol").close())
                .hasMessageContainingAll("2 files", "closes-2.csv");
    }

    @ParameterizedTest
    @CsvSource({
        "false, 24, 3, cut off or damaged",
        "false, 16, 1, cut off or damaged",
        "false, 8, 1, is encrypted",
        "true, 24, 3, cut off or damaged",
        "true, 24, 2000000000, more than the limit of 1024 MiB"
    })
    void anArchivesDirectoryIsChecked(boolean isWorkbook, int field, int value, String message) {
        byte[] packed = isWorkbook ? oneSheet("symbol~A") : Workbooks.zip("a.csv", "symbol~A~");
        int entry = new String(packed, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
        ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + field, value);

        assertThatThrownBy(() -> read(packed, "symbol"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"Workbook, old .xls workbook", "EncryptedPackage, the workbook is encrypted"})
    void aCompoundFileIsNamedForWhatItHolds(String stream, String message) {
        byte[] file = ByteBuffer.allocate(1024)
                .putLong(0xD0CF11E0A1B11AE1L)
                .put(512, stream.getBytes(StandardCharsets.UTF_16LE))
                .array();

        assertThatThrownBy(() -> read(file, "symbol")).hasMessageContaining(message);
    }

    private static byte[] oneSheet(String rows) {
        return new Workbooks().sheet("Sheet1", rows).bytes();
    }

    private static String read(byte[] content, String... columns) {
        return Samples.read(content, FileConventions.NONE, columns);
    }
}
