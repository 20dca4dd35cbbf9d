package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A gross index of 10 A at 50 and 20 B at 25, so that M is 1000 and the divisor 1. A halves on the second day. */
class EquityActionsTest {
    private static final String SPLIT = "2025-06-03,A,split,,1,2\n";

    @TempDir
    Path folder;

    @BeforeEach
    void writeFolder() {
        Places.write(folder.resolve("indices.toml"), """
                [[index]]
                id = "X"
                type = "equity"
                return = "gross"
                base_date = 2025-06-02
                base_level = 1000
                """);
        Places.write(folder.resolve("compositions.csv"), """
                date,basket,symbol,shares
                2025-06-02,X,A,10
                2025-06-02,X,B,20
                """);
        Places.write(folder.resolve("closes.csv"), """
                date,symbol,price
                2025-06-02,A,50
                2025-06-02,B,25
                2025-06-03,A,25
                2025-06-03,B,25
                """);
    }

    /** The split is no cause. The dividend takes 20 × 5, and eight more A add 8 × 25. */
    @Test
    void printsEachCauseOfAChangeOfDivisor() {
        actions(SPLIT + "2025-06-03,B,dividend,5,,\n2025-06-03,A,shares,28,,\n");

        assertThat(Outcome.of("calc", folder, "--divisors").lines())
                .containsExactly(
                        "date,index,cause,symbol,value_change,value_before,value_after,divisor_before,divisor_after",
                        "2025-06-03,X,dividend,B,-100,1000,1100,1,1.1",
                        "2025-06-03,X,shares,A,200,1000,1100,1,1.1");
    }

    /** After the split and a dividend of 10, M′ = 20 × 25 + 20 × 15 = 800. */
    @Test
    void writesTheClosingBasketAndTheNextOpeningOne(@TempDir Path out) {
        actions(SPLIT + "2025-06-03,B,dividend,10,,\n");
        String header = "date,index,symbol,currency,index_shares,price,fx,weight,divisor";

        Outcome.of("calc", folder, "--constituents", out).lines();

        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder(
                        "2025-06-02-X-closing.csv",
                        "2025-06-03-X-opening.csv",
                        "2025-06-03-X-closing.csv",
                        "2025-06-04-X-opening.csv");
        assertThat(Places.read(out.resolve("2025-06-02-X-closing.csv")).lines())
                .containsExactly(header, "2025-06-02,X,A,USD,10,50,1,0.5,1", "2025-06-02,X,B,USD,20,25,1,0.5,1");
        assertThat(Places.read(out.resolve("2025-06-03-X-opening.csv")).lines())
                .containsExactly(
                        header, "2025-06-03,X,A,USD,20,25,1,0.625,0.8", "2025-06-03,X,B,USD,20,15,1,0.375,0.8");
    }

    @Test
    void checkWarnsOfAMissingSplit() {
        Outcome check = Outcome.of("check", folder);

        assertThat(check.lines()).singleElement().asString().contains(" 1 warning");
        assertThat(check.err())
                .contains("closes.csv", "A goes from 50 to 25 on 2025-06-03", "missing split of 2 for 1");
    }

    @Test
    void checkIsSilentWhenTheSplitIsThere() {
        actions(SPLIT);

        Outcome check = Outcome.of("check", folder);

        assertThat(check.lines()).singleElement().asString().endsWith(" 0 warnings");
        assertThat(check.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "B,dividend,25,, | not below its price of 25",
                "B,split,,1,0 | held and new must both be above zero",
                "B,splat,,1,2 | unknown type"
            })
    void namesTheRowOfAnActionThatCannotBeRight(String row, String reason) {
        actions(SPLIT + "2025-06-03," + row + "\n");

        assertThat(Outcome.of("calc", folder).refusal())
                .containsPattern("actions.csv\\D+3\\b")
                .contains(reason);
    }

    @Test
    void checkFollowsAPriceAcrossAChangeOfSymbol() {
        Places.write(
                folder.resolve("closes.csv"),
                "date,symbol,price\n2025-06-02,A,50\n2025-06-02,B,25\n2025-06-03,N,25\n2025-06-03,B,25\n");
        String renamed = "date,symbol,type,other,held,new\n2025-06-03,A,rename,N,,\n";
        Places.write(folder.resolve("actions.csv"), renamed);
        assertThat(Outcome.of("check", folder).err()).contains("N goes from 50 to 25", "missing split of 2 for 1");

        Places.write(folder.resolve("actions.csv"), renamed + "2025-06-03,A,split,,1,2\n");
        assertThat(Outcome.of("check", folder).err()).isEmpty();
    }

    @Test
    void checkDoesNotTakeADividendInAnotherCurrencyOffThePrice() {
        Places.write(folder.resolve("closes-fx.csv"), "date,symbol,price\n2025-06-02,USD/JPY,150\n");
        Places.write(
                folder.resolve("actions.csv"),
                "date,symbol,type,amount,currency,held,new\n2025-06-03,A,split,,,1,2\n2025-06-03,B,dividend,15,JPY,,\n");
        assertThat(Outcome.of("check", folder).err()).isEmpty();
    }

    private void actions(String rows) {
        Places.write(folder.resolve("actions.csv"), "date,symbol,type,amount,held,new\n" + rows);
    }
}
