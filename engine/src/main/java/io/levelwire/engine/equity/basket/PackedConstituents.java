package io.levelwire.engine.equity.basket;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;

/** The constituents of a composition that is seldom read, in about 20 bytes each. Each read decodes one anew. */
final class PackedConstituents extends AbstractList<Composition.Constituent> implements RandomAccess {
    private final byte[] bytes;
    private final int[] ends;

    PackedConstituents(List<Composition.Constituent> constituents) {
        StateWriter out = new StateWriter();
        ends = new int[constituents.size()];
        for (int i = 0; i < ends.length; i++) {
            Composition.Constituent one = constituents.get(i);
            ends[i] = out.text(one.symbol())
                    .decimal(one.amount())
                    .decimal(one.freeFloat())
                    .decimal(one.capFactor())
                    .length();
        }
        bytes = out.toBytes();
    }

    @Override
    public Composition.Constituent get(int index) {
        StateReader in = new StateReader(Arrays.copyOfRange(bytes, index == 0 ? 0 : ends[index - 1], ends[index]));
        return new Composition.Constituent(in.text(), in.decimal(), in.decimal(), in.decimal());
    }

    @Override
    public int size() {
        return ends.length;
    }
}
