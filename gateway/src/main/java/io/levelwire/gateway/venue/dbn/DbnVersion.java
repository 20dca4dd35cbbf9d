package io.levelwire.gateway.venue.dbn;

import io.levelwire.gateway.venue.MalformedPacketException;
import java.util.List;

/** The lengths and offsets that differ between the versions of DBN. */
record DbnVersion(int symbolWidth, int inputSymbology, Definition definition, Statistic statistic, Mapping mapping) {
    record Definition(int length, int rawSymbol, int instrumentClass, int maturityYear, int maturityMonth) {}

    record Statistic(int length, int type, int updateAction, int flags) {}

    record Mapping(int length, int inputSymbol, int outputSymbol) {}

    private static final Statistic NARROW_STATISTIC = new Statistic(64, 52, 56, 57);
    private static final Mapping WIDE_MAPPING = new Mapping(176, 17, 89);
    private static final List<DbnVersion> VERSIONS = List.of(
            new DbnVersion(22, 58, new Definition(360, 200, 325, 180, 350), NARROW_STATISTIC, new Mapping(80, 16, 38)),
            new DbnVersion(71, 50, new Definition(400, 200, 374, 180, 383), NARROW_STATISTIC, WIDE_MAPPING),
            new DbnVersion(
                    71, 50, new Definition(520, 238, 487, 214, 494), new Statistic(80, 56, 60, 61), WIDE_MAPPING));

    static DbnVersion of(int number) {
        if (number < 1 || number > VERSIONS.size()) {
            throw new MalformedPacketException(
                    "it is DBN version " + number + ", and only versions 1 to 3 can be read");
        }
        return VERSIONS.get(number - 1);
    }
}
