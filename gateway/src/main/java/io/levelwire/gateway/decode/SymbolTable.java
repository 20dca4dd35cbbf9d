package io.levelwire.gateway.decode;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.machine.Engine;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.collections.Long2ObjectHashMap;

/** Turns keys back into symbols and ids, as far as it has been told them. */
public final class SymbolTable {
    private static final Pattern CONTRACT = Pattern.compile("(.+[FGHJKMNQUVXZ])[0-9]{2}([0-9])([0-9])");

    private final Long2ObjectHashMap<String> byKey = new Long2ObjectHashMap<>();
    private BooleanSupplier loader = () -> false;

    /** Returns those that an engine knows. */
    public static SymbolTable of(Engine engine) {
        SymbolTable symbols = new SymbolTable();
        symbols.learn(engine);
        return symbols;
    }

    /** Gives it a way to learn some more when it meets an unknown key. That returns false once there is no more. */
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
