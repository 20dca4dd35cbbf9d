package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.BasketShares;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The actions that go ex between one close and the next, in the order delivered but with the changes of symbol first. All indices with that night share it. */
final class NightlyActions {
    private static final Comparator<Scheduled<CorporateAction>> IN_ORDER =
            Comparator.<Scheduled<CorporateAction>, LocalDate>comparing(
                            action -> action.item().type() == ActionType.RENAME
                                    ? action.item().exDate()
                                    : LocalDate.MAX)
                    .thenComparingLong(Scheduled::serial);

    /** By the one basket that they apply to; those for all baskets are under the empty name. */
    private final Map<String, List<Scheduled<CorporateAction>>> byBasket;

    private final Predicate<String> isRenamed;

    // The latest answer of concerning(), which the next series is likely to want too.
    private @Nullable BasketShares lastShares;
    private String lastBasket = "";
    private List<Scheduled<CorporateAction>> lastConcerning = List.of();

    NightlyActions(Stream<Scheduled<CorporateAction>> actions, Predicate<String> isRenamed) {
        this.isRenamed = isRenamed;
        byBasket = actions.sorted(IN_ORDER)
                .collect(Collectors.groupingBy(action -> action.item().basket()));
    }

    /** Returns those that apply to a basket. */
    private List<Scheduled<CorporateAction>> of(String basket) {
        List<Scheduled<CorporateAction>> general = byBasket.getOrDefault("", List.of());
        List<Scheduled<CorporateAction>> own = byBasket.get(basket);
        return own == null
                ? general
                : Stream.concat(general.stream(), own.stream()).sorted(IN_ORDER).toList();
    }

    /** Returns a basket's actions that may concern some shares, or a company that an earlier one may bring in. A removal always counts, since the company may be in a composition that is being phased in. */
    List<Scheduled<CorporateAction>> concerning(String basket, BasketShares shares) {
        if (!shares.equals(lastShares) || !basket.equals(lastBasket)) {
            lastShares = shares;
            lastBasket = basket;
            lastConcerning = new ArrayList<>();
            Set<String> additions = new HashSet<>();
            for (Scheduled<CorporateAction> scheduled : of(basket)) {
                CorporateAction action = scheduled.item();
                if (action.terms().corrects() != null
                        || action.effect().removesConstituent()
                        || isRenamed.test(action.symbol())
                        || additions.contains(action.symbol())
                        || shares.holds(action.symbol())) {
                    lastConcerning.add(scheduled);
                    additions.add(action.terms().other());
                }
            }
        }
        return lastConcerning;
    }
}
