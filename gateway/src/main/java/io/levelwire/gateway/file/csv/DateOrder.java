package io.levelwire.gateway.file.csv;

/** The order of day, month and year in a date such as {@code 03/04/2025}. */
public enum DateOrder {
    DMY,
    MDY,
    YMD
}
