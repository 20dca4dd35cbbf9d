package io.levelwire.gateway.decode;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.machine.Engine;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.collections.Long2ObjectHashMap;

/** Maps 64-bit keys back to the symbols and index ids that it has learned. */
public final class SymbolTable {
    private static final Pattern CONTRACT = Pattern.compile("(.+[FGHJKMNQUVXZ])[0-9]{2}([0-9])([0-9])");

    private final Long2ObjectHashMap<String> byKey = new Long2ObjectHashMap<>();
    private BooleanSupplier loader = () -> false;

    public static SymbolTable of(Engine engine) {
        SymbolTable symbols = new SymbolTable();
        symbols.learn(engine);
        return symbols;
    }

    /** Sets a loader that is called to add names while a key is unknown. It returns false once it has no more. */
    public void onUnknownKey(BooleanSupplier newLoader) {
        loader = newLoader;
    }

    public void learn(Engine engine) {
        engine.inspector().symbols().forEach(this::learn);
        engine.inspector().ids().forEach(this::learn);
    }

    /** Learns a name, and those under which it may tick: a pair without its fixing, and a contract's short forms. */
    public void learn(String name) {
        if (byKey.putIfAbsent(Symbols.key(name), name) != null) {
            return;
        }
        Matcher contract = CONTRACT.matcher(name);
        if (contract.matches()) {
            learn(contract.group(1) + contract.group(2) + contract.group(3));
            learn(contract.group(1) + contract.group(3));
        } else if (Symbols.isCurrencyPair(name) && name.contains("@")) {
            learn(name.substring(0, name.indexOf('@')));
        }
    }

    public boolean knows(long key) {
        return byKey.containsKey(key);
    }

    /** Returns a key's name, or the key in hexadecimal if no input has named it. */
    String of(long key) {
        for (boolean more = true; more && !byKey.containsKey(key); ) {
            more = loader.getAsBoolean();
        }
        return Objects.requireNonNullElseGet(
                byKey.get(key), () -> "0x" + HexFormat.of().toHexDigits(key));
    }
}
