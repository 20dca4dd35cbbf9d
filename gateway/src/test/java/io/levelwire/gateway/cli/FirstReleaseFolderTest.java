package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.FolderVocabulary;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.nio.file.Path;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A journal keeps the names that it began with, so a folder that this release reads differently must still load. */
@SlowTest
class FirstReleaseFolderTest {
    @TempDir
    Path scratch;

    /** The journal begins from what the first release reads: the file without what it passes over, or in capitals. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        instruments.csv  | symbol,currency~A,GBP                            | GBP     | GBp               | instruments.csv:2
        indices.toml     |                                                  | GBP     | GBp               | indices.toml
        compositions.csv | date,basket,symbol,shares,note~2025-06-02,ONE,A,1000,0.5 | note | Free Float Factor | compositions.csv:2
        """)
    void loadsWithAWarning(String file, @Nullable String rows, String read, String written, String place) {
        ApplianceFixture fixture = inPounds();
        if (rows != null) {
            Places.write(scratch.resolve(file), rows.replace('~', '\n') + "\n");
        }
        try (Appliance appliance = fixture.start(new ArrayList<>())) {
            fixture.trade(101);
            Places.edit(scratch.resolve(file), read, written);
            Places.write(scratch.resolve("actions.csv"), "date,symbol,type,held,new\n2025-06-05,A,split,1,2\n");

            assertThat(fixture.command("ctl", "load", scratch, "--dry-run").lines())
                    .containsExactly("dry run: new actions: 1");
            Outcome load = fixture.command("ctl", "load", scratch, "--reason", "a split");
            assertThat(load.lines()).containsExactly("new actions: 1");
            assertThat(load.err()).contains("warning: ", place, "as the first release reads it", "start a new journal");
            assertThat(fixture.command("ctl", "load", scratch, "--reason", "again")
                            .lines())
                    .containsExactly("nothing is new");
            appliance.check();
        }
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }

    @Test
    void staysRefusedIfTheFirstReleaseWouldRefuseItToo() {
        ApplianceFixture fixture = inPounds();
        try (Appliance appliance = fixture.start(new ArrayList<>())) {
            fixture.trade(101);
            Places.write(scratch.resolve("instruments.csv"), "symbol,currency\nA,ZAc\nB,GBp\n");

            assertThat(fixture.command("ctl", "load", scratch, "--reason", "wrong")
                            .refusal())
                    .contains("A cannot change its currency", "nothing has changed")
                    .doesNotContain("first release");
            appliance.check();
        }
    }

    @Test
    void countriesStayAsWrittenInListingsAndRates() {
        TwoShareFolder.in(scratch)
                .keys("withholding = { USA = 0.3, UK = 0 }")
                .file("instruments.csv", "symbol,country", "AAA,USA");
        IndexFolder folder = IndexFolder.readPart(scratch, FolderVocabulary.LITERAL, new ProblemReport(line -> {}));

        assertThat(folder.values(Listing.class)).map(Listing::country).containsExactly("USA");
        assertThat(folder.values(EquityDefinition.class))
                .flatMap(index -> index.dividends().withholding().keySet())
                .containsExactly("UK", "USA");
    }

    private ApplianceFixture inPounds() {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        Places.edit(scratch.resolve("indices.toml"), "interval", "currency = 'GBP'\ninterval");
        return fixture;
    }
}
