package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Roots without an expiry rule. The dates are simulated. */
class ListedContractsTest {
    private static final String MONTHLY = "FGHJKMNQUVXZ";

    private final TradingCalendar weekdays = StandardCalendars.named("WEEKDAYS").orElseThrow();
    private final InstrumentRegistry instruments = new InstrumentRegistry();

    @Test
    void contractsThatExpireBeforeTheirMonthNeedNoListingOnceTheyArePassed() {
        RollSchedule schedule =
                schedule(MONTHLY, new RollRule.Steps(List.of(3, 2)), "QQJ24=2024-02-29 QQK4=2024-03-29");

        assertThat(held(schedule, "2024-02-05")).containsExactly("QQJ2024 1.00");
        assertThat(held(schedule, "2024-02-26")).containsExactly("QQJ2024 0.50", "QQK2024 0.50");
        assertThat(held(schedule, "2024-02-27")).containsExactly("QQK2024 1.00");
    }

    @Test
    void aContractThatExpiresAfterItsMonthIsHeldUntilThen() {
        RollSchedule schedule =
                schedule("HMUZ", new RollRule.Steps(List.of(1)), "QQZ2023=2024-03-19 QQH2024=2024-06-18");

        assertThat(held(schedule, "2024-03-15")).containsExactly("QQZ2023 1.00");
        assertThat(held(schedule, "2024-03-18")).containsExactly("QQH2024 1.00");
    }

    /** Before the first listed contract, in a gap, and after the last. */
    @ParameterizedTest
    @CsvSource({
        "2023-11-01,QQZ2023",
        "2024-03-13,QQM2024",
        "2024-05-01,QQM2024",
        "2024-09-12,QQZ2024",
        "2025-02-03,QQH2025"
    })
    void aContractThatTheRollReachesMustBeListed(String day, String missing) {
        RollSchedule schedule =
                schedule("HMUZ", new RollRule.Steps(List.of(5)), "QQH2024=2024-03-20 QQU2024=2024-09-19");

        assertThatThrownBy(() -> held(schedule, day))
                .isInstanceOfSatisfying(
                        RefusalException.class,
                        refused -> assertThat(refused.text()).startsWith(missing));
    }

    /** The period is the 20 business days after 18 January through 15 February. */
    @Test
    void aDailyRollCountsFromTheListedContractBefore() {
        RollSchedule schedule =
                schedule(MONTHLY, new RollRule.Daily(1), "QQF2024=2024-01-19 QQG2024=2024-02-16 QQH2024=2024-03-15");

        assertThat(held(schedule, "2024-01-18")).containsExactly("QQG2024 1.00");
        assertThat(held(schedule, "2024-01-25")).containsExactly("QQG2024 0.75", "QQH2024 0.25");
    }

    /** 1000 × 110/100, then × 220/200 in the next contract, whose prices come under its short symbols. */
    @Test
    void anIndexRollsOnListingsAcrossARestart() {
        Rig rig = listed(EngineVersion.LATEST)
                .closes("2024-01-02", "QQG2024=100")
                .closes("2024-01-03", "QQG2024=110 QQH24=200")
                .until("2024-01-04T09:00")
                .restart()
                .closes("2024-01-04", "QQH4=220")
                .until("2024-01-05T00:00");

        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-01-03 1100.00 CLOSE", "2024-01-04 1210.00 CLOSE");
    }

    /** The roll out of March is after the close of 1 February: 1100 × 330/300 in April's contract. */
    @Test
    void aLoadBringsInTheNextContractBeforeTheRoll() {
        Rig rig = untilTheSecondRoll();

        assertThat(Notices.answer(rig, load(listing("QQJ2024=2024-03-05")))).startsWith("yes");
        rig.closes("2024-02-01", "QQH2024=220 QQJ2024=300")
                .closes("2024-02-02", "QQJ2024=330")
                .until("2024-02-03T00:00");

        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-02-01 1100.00 CLOSE", "2024-02-02 1210.00 CLOSE");
    }

    @Test
    void aRunningIndexEndsOnTheDayOfARollIntoAnUnlistedContract() {
        Rig rig = untilTheSecondRoll()
                .closes("2024-02-01", "QQH2024=220 QQJ2024=300")
                .until("2024-02-02T00:00")
                .restart();

        assertThat(Announced.finalCloses(rig, "X")).last().asString().endsWith("1000.00 ENDED");
        assertThat(rig.published().refusals())
                .singleElement()
                .satisfies(refusal -> assertThat(refusal.text()).contains("QQJ2024 is needed and is not listed"));
    }

    @Test
    void aLoadCannotTakeAwayALastTradingDayThatAnIndexNeeds() {
        Rig rig = listed(EngineVersion.LATEST).send(listing("ESH2024=2024-03-14"), futures("RULED"));

        assertThat(Notices.answer(rig, load(new Listing("QQH2024", "USD", "", null))))
                .startsWith("no")
                .contains("QQH2024 would lose its last_trade, which X needs");
        assertThat(Notices.answer(rig, load(new Listing("ESH2024", "USD", "", null))))
                .startsWith("yes");
    }

    @Test
    void aSnapshotRestoresAnIndexWhoseContractIsNoLongerListed() {
        Rig rig = new Rig()
                .send(listing("QQH2024=2024-01-03"))
                .send(futures("X").root("QQ").expiry(ExpiryRule.LISTED).roll(new RollRule.None(YearMonth.of(2024, 3))))
                .closes("2024-01-02", "QQH2024=100")
                .closes("2024-01-03", "QQH2024=110")
                .until("2024-01-05T00:00");
        assertThat(Notices.answer(rig, load(new Listing("QQH2024", "", "", null))))
                .startsWith("yes");
        byte[] snapshot = rig.engine().snapshot();

        assertThat(rig.restart().engine().snapshot()).isEqualTo(snapshot);
    }

    @Test
    void anEngineUnderTheFirstSchemaRefusesTheIndex() {
        assertThat(listed(EngineVersion.FIRST).engine().hasIndex(Symbols.key("X")))
                .isFalse();
    }

    private static Rig untilTheSecondRoll() {
        return listed(EngineVersion.LATEST)
                .closes("2024-01-02", "QQG2024=100")
                .closes("2024-01-03", "QQG2024=100 QQH2024=200")
                .until("2024-01-31T12:00");
    }

    private static Rig listed(EngineVersion version) {
        return new Rig(new Start(1, TimeSource.FEED).under(version))
                .send(listing("QQG2024=2024-01-05"), listing("QQH2024=2024-02-05"))
                .send(futures("X")
                        .root("QQ")
                        .months(MONTHLY)
                        .expiry(ExpiryRule.LISTED)
                        .rollAfter(List.of(2)));
    }

    private RollSchedule schedule(String months, RollRule roll, String listings) {
        Stream.of(listings.split(" ", -1)).map(ListedContractsTest::listing).forEach(instruments::list);
        return new RollSchedule(new ContractChain("QQ", months, ExpiryRule.LISTED), roll, () -> weekdays, instruments);
    }

    private static Listing listing(String text) {
        String[] parts = text.split("=", -1);
        return new Listing(parts[0], "", "", LocalDate.parse(parts[1]));
    }

    private static List<String> held(RollSchedule schedule, String day) {
        return schedule.after(LocalDate.parse(day)).stream()
                .map(weight ->
                        weight.contract().symbol() + " " + weight.weight().setScale(2, RoundingMode.HALF_UP))
                .toList();
    }
}
