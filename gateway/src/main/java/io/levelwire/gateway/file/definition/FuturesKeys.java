package io.levelwire.gateway.file.definition;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.futures.CommodityLeg;
import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.RollRule;
import io.levelwire.engine.futures.TwapWindow;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the keys of {@code type = "futures"}. */
final class FuturesKeys {
    private static final Map<String, ExpiryRule> EXPIRIES = Map.of(
            "third-friday",
            ExpiryRule.THIRD_FRIDAY,
            "before-third-wednesday",
            ExpiryRule.BEFORE_THIRD_WEDNESDAY,
            "last-friday",
            ExpiryRule.LAST_FRIDAY,
            "vix",
            ExpiryRule.VIX,
            "listed",
            ExpiryRule.LISTED);
    private static final TomlKeys KNOWN_ROOTS = Presets.resource("expiries.toml");

    /** A one-digit year repeats after ten, so a contract is looked for no further ahead than this. */
    private static final int YEARS_AHEAD = 30;

    /** A VIX future settles at the open, so the roll out of it ends at the close before. */
    private static final int VIX_ROLL_ENDS = 1;

    private FuturesKeys() {}

    /** Reads a definition, given the calendar in which its rolls are counted. */
    static FuturesDefinition read(TomlKeys keys, IndexTerms terms, TradingCalendar calendar, ProblemReport problems) {
        List<CommodityLeg> legs = legs(keys, problems);
        Optional<Integer> from = keys.time("twap_from").map(LocalTime::toSecondOfDay);
        Optional<Integer> to = keys.time("twap_to").map(LocalTime::toSecondOfDay);
        if (from.isPresent() != to.isPresent()) {
            throw keys.problem(
                    from.isPresent() ? "twap_from" : "twap_to",
                    "a TWAP window needs both ends",
                    "give twap_from and twap_to");
        }
        return new FuturesDefinition(
                terms,
                legs,
                roll(keys, legs.get(0).chain(), terms.baseDate(), calendar, problems),
                keys.isSecond("return", "excess", "spot"),
                from.map(second -> new TwapWindow(second, to.orElseThrow())).orElse(null),
                keys.months("reweight_months"),
                keys.isSecond("missing_close", "carried", "last-trade"),
                calendar.name().equals(terms.hours().calendar()) ? "" : calendar.name(),
                keys.choice("price", PriceRule.class).orElse(PriceRule.LAST));
    }

    private static List<CommodityLeg> legs(TomlKeys keys, ProblemReport problems) {
        List<TomlKeys> tables = keys.gives("root") ? List.of() : keys.tables("legs");
        if (tables.isEmpty()) {
            return List.of(new CommodityLeg(chain(keys, keys), ""));
        }
        List<CommodityLeg> legs = new ArrayList<>();
        for (TomlKeys leg : tables) {
            legs.add(new CommodityLeg(chain(leg, keys), leg.text("supply").orElse("")));
            leg.rejectUnknown(problems);
        }
        return legs;
    }

    private static ContractChain chain(TomlKeys leg, TomlKeys index) {
        String root = leg.required("root", leg::text);
        ExpiryRule expiry = leg.choice("expiry", EXPIRIES)
                .or(() -> index.choice("expiry", EXPIRIES))
                .or(() -> KNOWN_ROOTS.choice(root.toLowerCase(Locale.ROOT), EXPIRIES))
                .orElse(ExpiryRule.LISTED);
        return new ContractChain(root, index.required("months", index::text), expiry);
    }

    /** An index's own choice of roll replaces its preset's, whichever keys each uses. */
    private static RollRule roll(
            TomlKeys keys, ContractChain chain, LocalDate baseDate, TradingCalendar calendar, ProblemReport problems) {
        List<String> given =
                Stream.of("roll", "roll_after", "contract").filter(keys::gives).toList();
        Optional<String> word = keys.choice("roll", Map.of("daily", "daily", "none", "none"));
        if (given.size() > 1
                && !(given.equals(List.of("roll", "contract"))
                        && word.orElseThrow().equals("none"))) {
            throw keys.problem(
                    given.get(1), given.get(0) + " and " + given.get(1) + " contradict each other", "give one of them");
        }
        if (given.contains("contract") || (!given.contains("roll_after") && word.equals(Optional.of("none")))) {
            YearMonth delivery = delivery(keys, chain, baseDate, calendar);
            warnOfOneDigitYear(keys, chain, delivery, problems);
            return new RollRule.None(delivery);
        }
        return word.isPresent() && !given.contains("roll_after")
                ? new RollRule.Daily(keys.integer("roll_ends", 0, 60)
                        .orElse(chain.expiry() == ExpiryRule.VIX ? VIX_ROLL_ENDS : RollRule.Daily.USUAL_DAYS_BEFORE))
                : new RollRule.Steps(keys.required("roll_after", keys::integers));
    }

    /** Returns the first contract that has not expired on the base date, and has the given symbol if one is given. */
    private static YearMonth delivery(
            TomlKeys keys, ContractChain chain, LocalDate baseDate, TradingCalendar calendar) {
        // Listings are read later, so the engine is left to refuse a listed contract that has expired.
        Optional<String> symbol = (chain.isListed()
                        ? Optional.of(keys.required("contract", keys::text))
                        : keys.text("contract"))
                .map(Symbols::canonical);
        int monthsBack = chain.isListed() ? ContractChain.MAX_MONTHS_APART : 0;
        return Stream.iterate(
                        chain.after(YearMonth.from(baseDate).minusMonths(monthsBack + 1L)),
                        month -> month.getYear() <= baseDate.getYear() + YEARS_AHEAD,
                        chain::after)
                .filter(month -> symbol.isEmpty()
                        || IntStream.of(1, 2, 4)
                                .anyMatch(digits -> chain.symbol(month, digits).equals(symbol.get())))
                .filter(month ->
                        chain.isListed() || !chain.lastTrade(month, calendar).isBefore(baseDate))
                .findFirst()
                .orElseThrow(() -> keys.problem(
                        "contract",
                        SafeText.quoted(symbol.orElse(""))
                                + " is no contract of this chain that trades after base_date",
                        "write it as " + chain.symbol(chain.after(YearMonth.from(baseDate)), 4)));
    }

    /** The rulebook's SDAZ8 is the contract of 2028, but from that index's base date in 2017 it is that of 2018. */
    private static void warnOfOneDigitYear(
            TomlKeys keys, ContractChain chain, YearMonth delivery, ProblemReport problems) {
        keys.text("contract")
                .map(Symbols::canonical)
                .filter(chain.symbol(delivery, 1)::equals)
                .ifPresent(symbol -> problems.warning(String.valueOf(keys.problem(
                                "contract",
                                SafeText.quoted(symbol) + " has a one-digit year, and is read as "
                                        + SafeText.of(chain.symbol(delivery, 4)),
                                "write the year in full, as in "
                                        + SafeText.of(chain.symbol(delivery, 4) + " or "
                                                + chain.symbol(delivery.plusYears(10), 4)))
                        .getMessage())));
    }
}
