package io.levelwire.gateway.venue;

/**
 * What a handler needs of a definition besides the name. It is kept with the names, as definitions may come from another file.
 *
 * @param group the venue's code of the instruments that are halted together
 * @param asset the venue's code of its product
 * @param depth how many price levels its book has
 */
public record InstrumentTerms(long group, long asset, int depth) {}
