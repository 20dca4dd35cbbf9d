package io.levelwire.engine.equity;

/** Something dated that waits for its day, with the sequence number of the input that brought it. */
record Filed<T>(T item, long input) {}
