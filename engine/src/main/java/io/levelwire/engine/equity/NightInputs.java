package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.BasketShares;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The closes and fixings that a night's actions need beyond the basket's own, and for which its close waits. */
record NightInputs(List<Instrument> additions, List<FxConversion> conversions) {
    /** The basket is the one held, with the constituents of a composition that is due. */
    static NightInputs of(
            CloseContext closing, BasketShares held, List<Composition.Constituent> due, LocalDate nextDay) {
        List<Instrument> additions = new ArrayList<>();
        List<Scheduled<CorporateAction>> actions = closing.actionsOfNight(nextDay, held);
        Set<String> renamed = new HashSet<>();
        Predicate<String> isHeld = symbol -> held.holds(symbol) || renamed.contains(symbol);
        for (Scheduled<CorporateAction> scheduled : actions) {
            CorporateAction action = scheduled.item();
            String other = action.terms().other();
            if (other.isEmpty() || !isHeld.test(action.symbol())) {
                continue;
            }
            if (action.type() == ActionType.RENAME) {
                renamed.add(other);
            } else if (action.effect().needsCloseOfOther()) {
                additions.add(closing.instrument(closing.baskets()
                        .symbols()
                        .formerly(closing.day(), other, nextDay, closing.index().basket())));
            }
        }
        Set<FxConversion> conversions = new LinkedHashSet<>(conversionsOf(closing, actions, isHeld));
        if (!due.isEmpty()) {
            conversions.addAll(conversionsOf(
                    closing,
                    closing.actionsByDate(closing.day(), nextDay),
                    symbol -> due.stream()
                            .anyMatch(constituent -> constituent.symbol().equals(symbol))));
        }
        return new NightInputs(additions, List.copyOf(conversions));
    }

    /** Returns the conversions that some actions need for their amounts and prices. */
    private static List<FxConversion> conversionsOf(
            CloseContext closing, List<Scheduled<CorporateAction>> actions, Predicate<String> isHeld) {
        List<FxConversion> conversions = new ArrayList<>();
        for (Scheduled<CorporateAction> scheduled : actions) {
            CorporateAction action = scheduled.item();
            if (!action.terms().currency().isEmpty()
                    && isHeld.test(action.symbol())
                    && action.effect().takesCash(closing.index())) {
                Instrument priced = closing.instrument(
                        action.type() == ActionType.SPIN_OFF ? action.terms().other() : action.symbol());
                FxConversion conversion =
                        closing.index().conversion(action.terms().currency(), priced);
                if (conversion != null) {
                    conversions.add(conversion);
                }
            }
        }
        return conversions;
    }
}
