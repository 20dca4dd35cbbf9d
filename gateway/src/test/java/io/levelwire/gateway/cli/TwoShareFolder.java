package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.load.LoadRequest;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A folder with the index X of 1,000 AAA and 1,000 BBB, all at 100 on 2 June 2025, whose files a test replaces. */
record TwoShareFolder(Path directory) {
    static final String BASE_CLOSES = "date,symbol,price\n2025-06-02,AAA,100\n2025-06-02,BBB,100\n";

    static TwoShareFolder in(Path directory) {
        return new TwoShareFolder(directory)
                .keys("")
                .file("compositions.csv", "date,basket,symbol,shares", "2025-06-02,X,AAA,1000", "2025-06-02,X,BBB,1000")
                .closeOfAaa("100");
    }

    /** Defines the index with further keys, and whatever follows them. */
    TwoShareFolder keys(String... lines) {
        return file(
                "indices.toml",
                "[[index]]\nid = 'X'\ntype = 'equity'\nbase_date = 2025-06-02\nbase_level = 1000",
                String.join("\n", lines));
    }

    /** Sets AAA's close of 3 June, which is on line 4. */
    TwoShareFolder closeOfAaa(String cell) {
        return file("closes.csv", BASE_CLOSES + "2025-06-03,AAA," + cell, "2025-06-03,BBB,100");
    }

    TwoShareFolder file(String name, String... lines) {
        Places.write(directory.resolve(name), String.join("\n", lines) + "\n");
        return this;
    }

    /** Returns the last close that {@code calc} prints. */
    String level() {
        List<String> rows = Outcome.of("calc", directory).lines();
        return rows.get(rows.size() - 1).split(",", -1)[2];
    }

    /** Returns the warnings of {@code check}, having seen that {@code calc} and a load give them too. */
    List<String> warnings() {
        Outcome check = Outcome.of("check", directory);
        assertThat(check.code()).as(check.err()).isZero();
        List<String> warnings =
                check.err().lines().filter(line -> line.startsWith("warning")).toList();
        List<String> ofLoad = new ArrayList<>();
        LoadRequest.read(directory, new ProblemReport(ofLoad::add));
        assertThat(ofLoad).isEqualTo(warnings);
        String ofCalc = Outcome.of("calc", directory).err();
        assertThat(warnings).allMatch(ofCalc::contains);
        return warnings;
    }

    /** Returns the only warning. */
    String warning() {
        List<String> warnings = warnings();
        assertThat(warnings).hasSize(1);
        return warnings.get(0);
    }
}
