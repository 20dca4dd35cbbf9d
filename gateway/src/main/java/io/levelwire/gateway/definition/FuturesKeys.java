package io.levelwire.gateway.definition;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.Roll;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Printable;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** Reads the keys of {@code type = "futures"}. */
final class FuturesKeys {
    private static final Map<String, ExpiryRule> EXPIRIES = Map.of(
            "third-friday", ExpiryRule.THIRD_FRIDAY,
            "third-friday-or-later", ExpiryRule.THIRD_FRIDAY_OR_LATER,
            "before-third-wednesday", ExpiryRule.BEFORE_THIRD_WEDNESDAY,
            "last-friday", ExpiryRule.LAST_FRIDAY);

    private FuturesKeys() {}

    static FuturesDefinition read(Keys keys, IndexTerms terms) {
        keys.choice("return", Map.of("excess", true));
        String root = keys.required("root", keys::text);
        ContractChain chain = new ContractChain(root, keys.required("months", keys::text), expiry(keys, root));
        return new FuturesDefinition(terms, chain, new Roll(keys.required("roll_after", keys::integers)));
    }

    private static ExpiryRule expiry(Keys keys, String root) {
        return keys.choice("expiry", EXPIRIES)
                .or(() -> Resources.keys("expiries.toml").choice(root.toLowerCase(Locale.ROOT), EXPIRIES))
                .orElseThrow(() -> keys.problem(
                        "root",
                        "the last trading days of " + Printable.quoted(root) + " are not known",
                        "add expiry, as one of " + String.join(", ", new TreeSet<>(EXPIRIES.keySet()))));
    }
}
