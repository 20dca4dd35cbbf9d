package io.levelwire.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.engine.input.Input;
import io.levelwire.engine.version.SchemaLayout;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/** Writes state as little-endian values, for {@link StateReader} to read in the same order. */
public final class StateWriter {
    private final ExpandableArrayBuffer bytes = new ExpandableArrayBuffer();
    private final ExpandableArrayBuffer scratch = new ExpandableArrayBuffer();
    private final SchemaLayout layout;
    private int length;

    /** Creates a writer for state that holds no input, or that is read back by this release. */
    public StateWriter() {
        this(SchemaLayout.LATEST);
    }

    /** Creates a writer that puts inputs in one version of the schema. */
    public StateWriter(SchemaLayout layout) {
        this.layout = layout;
    }

    /** Returns how many bytes it has written. */
    public int length() {
        return length;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes.byteArray(), length);
    }

    /** Writes a zigzag varint: most of a large state is small numbers. */
    public StateWriter integer(long value) {
        long rest = (value << 1) ^ (value >> 63);
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            bytes.putByte(length++, (byte) (rest | 0x80));
        }
        bytes.putByte(length++, (byte) rest);
        return this;
    }

    public StateWriter flag(boolean value) {
        return integer(value ? 1 : 0);
    }

    public StateWriter real(double value) {
        return integer(Double.doubleToLongBits(value));
    }

    public StateWriter bytes(byte[] value) {
        return integer(value.length).written(value);
    }

    /** Appends what another writer has written. */
    public StateWriter written(byte[] value) {
        bytes.putBytes(length, value);
        length += value.length;
        return this;
    }

    public StateWriter text(String value) {
        return bytes(value.getBytes(UTF_8));
    }

    public StateWriter decimal(BigDecimal value) {
        return integer(value.scale()).bytes(value.unscaledValue().toByteArray());
    }

    public StateWriter date(LocalDate value) {
        return integer(value.toEpochDay());
    }

    /** Writes an input in its wire form, which grows by the schema's own rules. */
    public StateWriter input(Input input) {
        int encoded = layout.downgrade(scratch, input.encode(scratch));
        return bytes(Arrays.copyOf(scratch.byteArray(), encoded));
    }

    public <T> StateWriter optional(@Nullable T value, Consumer<T> writer) {
        flag(value != null);
        if (value != null) {
            writer.accept(value);
        }
        return this;
    }

    /** Writes items, which must have an order that is the same on every run. */
    public <T> StateWriter each(Collection<T> items, Consumer<T> writer) {
        integer(items.size());
        items.forEach(writer);
        return this;
    }

    public StateWriter decimals(Map<String, BigDecimal> sorted) {
        return each(sorted.entrySet(), entry -> text(entry.getKey()).decimal(entry.getValue()));
    }
}
