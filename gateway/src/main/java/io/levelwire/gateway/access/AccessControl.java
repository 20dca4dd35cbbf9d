package io.levelwire.gateway.access;

import io.levelwire.gateway.error.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A running appliance's keys, and its record of refusals. Any thread may use it, and one calls {@link #poll}. */
public final class AccessControl {
    private static final long LOG_INTERVAL_NS = TimeUnit.SECONDS.toNanos(10);
    private static final long RELOAD_INTERVAL_NS = TimeUnit.SECONDS.toNanos(1);
    private static final List<AccessRefusal> REASONS = List.of(AccessRefusal.values());

    private final AccessSettings settings;
    private final Consumer<AccessRefusal> count;
    private final Consumer<String> log;
    private final AtomicLongArray unlogged = new AtomicLongArray(REASONS.size());
    private final AtomicReferenceArray<String> latestNames = new AtomicReferenceArray<>(REASONS.size());
    private final Map<AccessRefusal, Long> loggedNs = new EnumMap<>(AccessRefusal.class);
    private volatile Map<String, AccessKey> keys = Map.of();
    private String fileVersion = "";
    private long reloadedNs = System.nanoTime();

    /** Reads the key file, if there is one. */
    public AccessControl(AccessSettings settings, Consumer<AccessRefusal> count, Consumer<String> log) {
        this.settings = settings;
        this.count = count;
        this.log = log;
        Path file = settings.keyFile();
        if (file != null) {
            fileVersion = versionOf(file);
            keys = read(file);
            // Loading the JVM's cryptography takes tens of milliseconds, which the core thread must not spend.
            AccessKey.random("first", KeyRole.FEED).mac(AccessKey.Purpose.CONTROL, new byte[0], 0);
        }
    }

    public boolean hasKeyFile() {
        return settings.keyFile() != null;
    }

    @Nullable
    AccessKey key(String name) {
        return keys.get(name);
    }

    /** Counts a refusal, and leaves it for {@link #poll} to log. The name is the one that was claimed, or empty. */
    public void refuse(AccessRefusal reason, String name) {
        latestNames.set(REASONS.indexOf(reason), name);
        unlogged.incrementAndGet(REASONS.indexOf(reason));
        count.accept(reason);
    }

    /** Logs refusals, in at most a line for each reason in ten seconds, and takes in a changed key file. */
    public void poll(long nowNs) {
        for (int i = 0; i < REASONS.size(); i++) {
            Long lastNs = loggedNs.get(REASONS.get(i));
            if (unlogged.get(i) > 0 && (lastNs == null || nowNs - lastNs >= LOG_INTERVAL_NS)) {
                loggedNs.put(REASONS.get(i), nowNs);
                String name = latestNames.get(i);
                log.accept("access refused: " + unlogged.getAndSet(i, 0) + " for "
                        + REASONS.get(i).word()
                        + (AccessKey.NAME.matcher(name).matches() ? ", the latest under the name " + name : ""));
            }
        }
        Path file = settings.keyFile();
        if (file != null && nowNs - reloadedNs >= RELOAD_INTERVAL_NS) {
            reloadedNs = nowNs;
            reload(file);
        }
    }

    private void reload(Path file) {
        String version = versionOf(file);
        if (version.equals(fileVersion)) {
            return;
        }
        fileVersion = version;
        try {
            keys = read(file);
            log.accept("The key file has changed. Keys: " + keys.size() + ".");
            KeyFile.exposure(file).ifPresent(text -> log.accept("warning: " + text));
        } catch (BadInputException e) {
            log.accept("warning: the earlier keys stay in force: " + e.getMessage());
        }
    }

    private Map<String, AccessKey> read(Path path) {
        KeyFile file = KeyFile.read(path);
        if (settings.role() == KeyRole.NODE) {
            AccessSettings.nodeKey(file);
        }
        return file.keys().stream().collect(Collectors.toUnmodifiableMap(AccessKey::name, key -> key));
    }

    private static String versionOf(Path file) {
        try {
            BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
            return found.lastModifiedTime() + " " + found.size() + " " + found.fileKey();
        } catch (IOException gone) {
            return "";
        }
    }
}
