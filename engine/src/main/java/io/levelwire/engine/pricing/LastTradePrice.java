package io.levelwire.engine.pricing;

/** The {@code last} rule: the day's latest trade, else the carried price. */
final class LastTradePrice extends ConstituentPrice {
    LastTradePrice(long key, IntradayState intraday, PricingRule pricing) {
        super(key, intraday, pricing);
    }

    @Override
    void onTrade(long price, long nowNs) {
        if (isCredible(2 * price)) {
            traded(2 * price);
            observe(2 * price, nowNs);
        }
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {}

    @Override
    long ruled() {
        return lastTrade();
    }

    @Override
    long route() {
        return routeIfPlain();
    }

    @Override
    void onBust() {
        moveTo(lastTrade());
    }
}
