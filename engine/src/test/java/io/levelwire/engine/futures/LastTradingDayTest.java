package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LastTradingDayTest {
    private final TradingCalendar nyse = StandardCalendars.named("NYSE").orElseThrow();

    @Test
    void theRulesGiveThePublishedDays() throws IOException {
        Path path = Path.of(
                System.getProperty("levelwire.shared", "../../shared"), "data", "futures", "last-trading-days.csv");
        assumeTrue(Files.exists(path), () -> path + " is absent: set levelwire.shared");
        List<String> rows = Files.readAllLines(path).stream().skip(1).toList();

        assertThat(rows).hasSizeGreaterThan(100).allSatisfy(row -> {
            String[] cells = row.split(",", -1);
            ContractChain chain = new ContractChain(cells[0], "FGHJKMNQUVXZ", rule(cells[0]));
            assertThat(chain.lastTrade(YearMonth.parse(cells[1]), nyse)).as(row).isEqualTo(cells[2]);
        });
    }

    /** Juneteenth on the third Friday, on the Monday before the third Wednesday and on that Wednesday; Good Friday. */
    @ParameterizedTest
    @CsvSource({"ES,2026-06,2026-06-18", "6E,2028-06,2028-06-16", "6E,2024-06,2024-06-17", "BTC,2024-03,2024-03-28"})
    void aHolidayIsNoLastTradingDay(String root, YearMonth month, LocalDate expected) {
        assertThat(new ContractChain(root, "HMUZ", rule(root)).lastTrade(month, nyse))
                .isEqualTo(expected);
    }

    /** An ordinary month; Good Friday as the next month's third Friday; Juneteenth on the Wednesday itself. */
    @ParameterizedTest
    @CsvSource({"2024-01,2024-01-17", "2025-03,2025-03-18", "2024-06,2024-06-18"})
    void vixFuturesSettleThirtyDaysBeforeTheNextMonthsOptions(YearMonth month, LocalDate expected) {
        assertThat(new ContractChain("VX", "FGHJKMNQUVXZ", ExpiryRule.VIX).lastTrade(month, nyse))
                .isEqualTo(expected);
    }

    @Test
    void aListingMovesTheRollWithTheLastTradingDay() {
        InstrumentRegistry instruments = new InstrumentRegistry();
        instruments.list(new Listing("ESH4", "", "", LocalDate.of(2024, 3, 18)));
        RollSchedule schedule =
                futures("X").build().schedules(() -> nyse, instruments).get(0);

        assertThat(schedule.after(LocalDate.of(2024, 3, 8)))
                .extracting(weight -> weight.contract().symbol())
                .containsExactly("ESH2024");
        assertThat(schedule.after(LocalDate.of(2024, 3, 11)))
                .extracting(weight -> weight.contract().symbol())
                .containsExactly("ESM2024");
    }

    private static ExpiryRule rule(String root) {
        return switch (root) {
            case "ES", "YM" -> ExpiryRule.THIRD_FRIDAY;
            case "BTC", "ETH" -> ExpiryRule.LAST_FRIDAY;
            default -> ExpiryRule.BEFORE_THIRD_WEDNESDAY;
        };
    }
}
