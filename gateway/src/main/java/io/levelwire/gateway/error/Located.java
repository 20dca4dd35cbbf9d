package io.levelwire.gateway.error;

/** A value with the place in a user's file that it came from. */
public record Located<T>(T value, FileLocation location) {}
