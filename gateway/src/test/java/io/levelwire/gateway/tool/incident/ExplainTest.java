package io.levelwire.gateway.tool.incident;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.sequencer.SnapshotStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainTest {
    @TempDir
    Path scratch;

    private Path journal;

    /** 10 A at 50 dollars, and 20 B at 20 euros of 1.25, make a divisor of 1. */
    private void calculate(String keys, String closes, String actions, String ticks) {
        journal = scratch.resolve("journal");
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = \"X\"\ntype = \"equity\"\ninterval = \"1h\"\nmax_age = \"1d\"\nbase_date = 2025-06-02\nbase_level = 1000\n"
                        + keys);
        Places.write(scratch.resolve("instruments.csv"), "symbol,currency\nB,EUR\n");
        Places.write(
                scratch.resolve("compositions.csv"),
                "date,basket,symbol,shares\n2025-06-02,X,A,10\n2025-06-02,X,B,20\n");
        Places.write(
                scratch.resolve("closes.csv"),
                "date,symbol,price\n2025-06-02,A,50\n2025-06-02,B,20\n2025-06-02,EUR/USD,1.25\n"
                        + closes.replace("@", "2025-06-03,"));
        Places.write(scratch.resolve("actions.csv"), "date,symbol,type,amount,held,new,price\n" + actions);
        Places.write(scratch.resolve("ticks.csv"), "time,symbol,last,bid,ask\n" + ticks.replace("@", "2025-06-03T"));
        Outcome.of("calc", scratch, "--journal", journal).lines();
    }

    @Test
    void pricesCountAtTheOldRateAndTheRateAtTheNewPrices() {
        calculate("", "@A,49\n@B,22\n@EUR/USD,1.5\n", "", "");

        assertThat(move("2025-06-02", "2025-06-03"))
                .containsExactly("cause,points", "EUR/USD,110.000000", "B,50.000000", "A,-10.000000");
    }

    @Test
    void aPointIsOneOfTheIntervalOfItsDate() {
        calculate(
                "price = 'last-or-mid'\n",
                "@A,49\n@B,22\n@EUR/USD,1.5\n",
                "",
                "@10:10:00Z,A,,50,52\n@10:20:00Z,A,53,,\n");
        Path definitions = scratch.resolve("indices.toml");
        Places.write(
                definitions, Places.read(definitions).replace("\"1h\"", "{ before = '1h', 2025-06-03 = '30min' }"));
        journal = scratch.resolve("dated");
        Outcome.of("calc", scratch, "--journal", journal).lines();

        assertThat(words("2025-06-03T10:30")).contains("level 1030.000000 USD");
    }

    @Test
    void aSplitIsNoMove() {
        calculate("", "@A,26\n@B,20\n@EUR/USD,1.25\n", "2025-06-03,A,split,,1,2,\n", "");

        assertThat(move("2025-06-02", "2025-06-03")).containsExactly("cause,points", "A,20.000000");
    }

    @Test
    void aRemovalBelowTheCloseIsAnEvent() {
        calculate("", "@B,21\n@EUR/USD,1.25\n", "2025-06-03,A,delete,,,,30\n", "");

        assertThat(move("2025-06-02", "2025-06-03"))
                .containsExactly("cause,points", "delete of A,-200.000000", "B,40.000000");
        assertThat(at("2025-06-03"))
                .anyMatch(line -> line.matches(" +from 2025-06-03: 1 to 0.625, by delete of A \\(input \\d+\\)"));
    }

    @Test
    void eachPriceNamesTheInputThatSetIt() {
        calculate(
                "price = \"last-or-mid\"\n",
                "@A,49\n@B,22\n@EUR/USD,1.5\n",
                "",
                "@10:10:00Z,A,,50,52\n@10:20:00Z,A,53,,\n@10:25:00Z,EUR/USD,1.3,,\n@11:30:00Z,B,21,,\n");
        String quote = inputOf("quote", "A");
        String trade = inputOf("trade", "A");

        assertThat(words("2025-06-03T10:30"))
                .contains(
                        "level 1050.000000 USD",
                        "A 53 trade " + trade + " 600s - - - - 10 50.4762% 530.000000",
                        "B 20 close " + inputOf("closes", "B") + " 2025-06-02 EUR/USD 1.3 "
                                + inputOf("fx-rate", "EUR/USD") + " 300s 20 49.5238% 520.000000 carried");
        assertThat(words("2025-06-03T11:00")).as("as that point published it").contains("level 1050.000000 USD");
        assertThat(words("2025-06-03T11:00:01")).anyMatch(line -> line.startsWith("A 51 midpoint " + quote + " "));
        assertThat(move("2025-06-03T10:20", "2025-06-03T11:30"))
                .containsExactly("cause,points", "B,25.000000", "EUR/USD,21.000000", "A,-20.000000");
        assertThat(Outcome.of("explain", journal, "X", "--from", "2025-06-02", "--to", "2025-06-03T10:59", "--jumps", 1)
                        .lines())
                .containsExactly(
                        "time,input,points,level,cause",
                        "2025-06-03T10:20:00Z," + trade
                                + ",20.000000,1030.000000,trade time=2025-06-03T10:20:00Z instrument=A price=53");
    }

    @Test
    void everyTypeOfIndexSumsToItsMoveAndLeavesLittleUnexplained() {
        journal = scratch.resolve("journal");
        List<String[]> closes =
                Outcome.of("calc", Places.rulebooks(scratch.resolve("folder")), "--journal", journal).lines().stream()
                        .map(row -> row.split(",", -1))
                        .toList();
        new SnapshotStore(journal).take(112, line -> {});
        for (String id : List.of(
                "BDRX",
                "MVBRDETR",
                "SOLSDIV",
                "SPX-3DAY",
                "MEGACAP",
                "BITCOIN-SPOT",
                "SPXFTR",
                "QUANTO",
                "KRW-HEDGED",
                "SPXFP-EUR",
                "SPXFP-2X",
                "SP500FDP")) {
            Map<String, Double> levels = closes.stream()
                    .filter(row -> row[1].equals(id))
                    .collect(Collectors.toMap(row -> row[0], row -> Double.valueOf(row[2])));
            Map<String, Double> causes =
                    Outcome.of("explain", journal, id, "--from", "2023-12-04", "--to", "2023-12-21").lines().stream()
                            .skip(1)
                            .map(row -> row.split(",", -1))
                            .collect(Collectors.toMap(row -> row[0], row -> Double.valueOf(row[1])));

            assertThat(causes.values().stream().mapToDouble(points -> points).sum())
                    .as(id)
                    .isCloseTo(levels.get("2023-12-21") - levels.get("2023-12-04"), within(0.011));
            assertThat(causes.getOrDefault("divisor rounding", 0.0)).as(id).isCloseTo(0, within(1e-4));
            assertThat(causes.getOrDefault("accrual", 0.0)).as(id).isCloseTo(0, within(0.5));
            assertThat(causes.containsKey("roll")).as(id).isEqualTo(id.endsWith("SPOT"));
        }
        List<String> jumps = Outcome.of(
                        "explain", journal, "BITCOIN-SPOT", "--from", "2023-12-04", "--to", "2023-12-21", "--jumps", 99)
                .lines();
        assertThat(jumps.subList(1, jumps.size()))
                .allMatch(row -> row.contains("close of ") || row.contains("roll from BTCZ2023 to BTCF2024"));
        assertThat(jumps.stream()
                        .skip(1)
                        .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[2]))
                        .sum())
                .isCloseTo(
                        Outcome.of("explain", journal, "BITCOIN-SPOT", "--from", "2023-12-04", "--to", "2023-12-21")
                                .lines()
                                .stream()
                                .skip(1)
                                .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[1]))
                                .sum(),
                        within(1e-4));
        assertThat(Outcome.of("explain", journal, "SPX-3DAY", "--at", "2023-12-07")
                        .lines())
                .anyMatch(line -> line.contains("roll-weight"));
    }

    @Test
    void aJumpAtACloseNamesThePricesAndTheFixingBehindIt() {
        calculate("", "@A,49\n@B,22\n@EUR/USD,1.5\n", "", "");
        assertThat(jumps("X"))
                .singleElement()
                .asString()
                .contains(
                        ",150.000000,1150.000000,",
                        "close of 2025-06-03: EUR/USD from 1.25 to 1.5 (+110); B from 20 to 22 (+50); and 1 more");
    }

    @Test
    void aJumpNamesTheActionAndTheInputThatBroughtIt() {
        calculate("", "@B,11\n@EUR/USD,1.25\n", "2025-06-03,A,delete,,,,30\n2025-06-03,B,split,,1,2,\n", "");
        assertThat(jumps("X"))
                .satisfiesExactly(
                        row -> assertThat(row)
                                .isEqualTo("2025-06-03T00:00:00Z," + inputOf("action", "A")
                                        + ",-200.000000,800.000000,opening of 2025-06-03: delete of A (-200)"),
                        row -> assertThat(row)
                                .contains(
                                        ",80.000000,880.000000,",
                                        "B from 10 to 11 after split of B at input " + inputOf("action", "B")));
    }

    @Test
    void aCloseAfterTicksIsMeasuredFromTheLastOfThem() {
        calculate("", "@A,49\n@B,22\n@EUR/USD,1.25\n", "", "@10:20:00Z,B,22,,\n@10:30:00Z,A,53,,\n");
        assertThat(jumps("X"))
                .satisfiesExactly(
                        row -> assertThat(row).contains(",50.000000,1050.000000,trade "),
                        row -> assertThat(row)
                                .endsWith(",-40.000000,1040.000000,close of 2025-06-03: A from 53 to 49 (-40)"),
                        row -> assertThat(row).contains(",30.000000,1080.000000,trade "));
    }

    @Test
    void aDerivedIndexsJumpNamesThePriceBehindItsUnderlying() {
        calculate(
                "[[index]]\nid = 'Y'\ntype = 'leveraged'\nunderlying = 'X'\nfactor = 2\nbase_date = 2025-06-02\nbase_level = 100\n",
                "@A,55\n@B,20\n@EUR/USD,1.25\n",
                "",
                "");
        assertThat(jumps("Y"))
                .singleElement()
                .asString()
                .endsWith("close of 2025-06-03: X from 1000 to 1050 led by A from 50 to 55 (+10)");
        assertThat(jumps("Y").get(0).split(",", -1)[1])
                .isEqualTo(jumps("X").get(0).split(",", -1)[1]);
    }

    @Test
    void aJumpSaysThatAConstituentIsNew() {
        calculate(
                "", "2025-06-02,C,10\n@A,50\n@C,12\n@B,20\n@EUR/USD,1.25\n2025-06-04,A,50\n2025-06-04,C,15\n", "", "");
        Path compositions = scratch.resolve("compositions.csv");
        Places.write(compositions, Places.read(compositions) + "2025-06-03,X,A,8\n2025-06-03,X,C,50\n");
        journal = scratch.resolve("reviewed");
        Outcome.of("calc", scratch, "--journal", journal).lines();
        assertThat(Outcome.of("explain", journal, "X", "--from", "2025-06-02", "--to", "2025-06-04", "--jumps", 1)
                        .lines()
                        .get(1))
                .endsWith("close of 2025-06-04: C from 12 to 15 on its first day in the composition (+150)");
    }

    @Test
    void aSnapshotChangesNoAnswer() {
        calculate(
                "",
                "@B,21\n@EUR/USD,1.25\n",
                "2025-06-03,A,delete,,,,30\n",
                "@10:20:00Z,B,23,,\n@10:40:00Z,EUR/USD,1.3,,\n@11:00:00Z,B,24,,\n");
        List<String> fromTheStart = at("2025-06-03T10:50");

        new SnapshotStore(journal).take(Long.parseLong(inputOf("fx-rate", "EUR/USD")), line -> {});

        assertThat(at("2025-06-03T10:50")).isEqualTo(fromTheStart);
    }

    @Test
    void whatTheJournalLacksIsSaid() {
        calculate("", "@A,49\n@B,22\n@EUR/USD,1.5\n", "", "");

        assertThat(Outcome.of("explain", journal, "Y", "--at", "2025-06-03").refusal())
                .contains("no index \"Y\"");
        assertThat(Outcome.of("explain", journal, "X", "--at", "2025-06-01").refusal())
                .contains("no close of this index on 2025-06-01");
        assertThat(Outcome.of("explain", journal, "X", "--at", "2025-06-09").refusal())
                .contains("no close of this index on 2025-06-09");
        assertThat(Outcome.of("explain", journal, "X", "--at", "2025-06-01T12:00")
                        .refusal())
                .contains("no level at that time");
        assertThat(Outcome.of("explain", journal, "X").refusal()).contains("give --at with a time or a date");
        assertThat(Outcome.of("explain", journal, "X", "--at", "noon").refusal())
                .contains("is no time");
        assertThat(Outcome.of("explain", journal, "X", "--from", "2025-06-03", "--to", "2025-06-02")
                        .refusal())
                .contains("before --from");
        assertThat(Outcome.of("explain", journal, "X", "--at", "2025-06-09T12:00")
                        .err())
                .contains("the journal ends at");
    }

    private List<String> move(String from, String to) {
        return Outcome.of("explain", journal, "X", "--from", from, "--to", to).lines();
    }

    private List<String> jumps(String id) {
        return Outcome.of("explain", journal, id, "--from", "2025-06-02", "--to", "2025-06-03", "--jumps", 9)
                .lines()
                .stream()
                .skip(1)
                .toList();
    }

    private List<String> at(String time) {
        return Outcome.of("explain", journal, "X", "--at", time).lines();
    }

    private List<String> words(String time) {
        return at(time).stream().map(line -> line.replaceAll(" +", " ")).toList();
    }

    private String inputOf(String kind, String symbol) {
        return Outcome.of("dump", journal, "--kind", kind, "--instrument", symbol)
                .lines()
                .get(0)
                .split(" ", -1)[2];
    }
}
