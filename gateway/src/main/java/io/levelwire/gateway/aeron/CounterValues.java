package io.levelwire.gateway.aeron;

import io.aeron.CncFileDescriptor;
import io.levelwire.engine.input.Partition;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.IoUtil;
import org.agrona.concurrent.status.CountersReader;

/** One appliance's counters, as they were read from its media driver's shared memory. */
public record CounterValues(Map<String, Long> values) {
    /** Aeron keeps the type ids below 1000 for itself. */
    static final int TYPE_ID = 7652;

    private static final Pattern LABEL = Pattern.compile("Levelwire (.+) \\(([0-9]+)/([0-9]+)\\) on .*");

    /** Reads the counters of the appliances on these channels without connecting. There are none without a driver. */
    public static Map<Partition, CounterValues> read(ChannelConfig channels) {
        try (FileChannel file = FileChannel.open(channels.directory().resolve(CncFileDescriptor.CNC_FILE))) {
            MappedByteBuffer memory = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
            try {
                DirectBuffer layout = CncFileDescriptor.createMetaDataBuffer(memory);
                return layout.getInt(CncFileDescriptor.cncVersionOffset(0)) == 0
                        ? Map.of()
                        : of(
                                new CountersReader(
                                        CncFileDescriptor.createCountersMetaDataBuffer(memory, layout),
                                        CncFileDescriptor.createCountersValuesBuffer(memory, layout)),
                                channels);
            } finally {
                IoUtil.unmap(memory);
            }
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException absentOrStarting) {
            return Map.of();
        }
    }

    /** Where an appliance has died and started again, the newer counters count. */
    static Map<Partition, CounterValues> of(CountersReader counters, ChannelConfig channels) {
        NavigableMap<Long, Integer> byAge = new TreeMap<>();
        counters.forEach((id, typeId, key, label) -> {
            if (typeId == TYPE_ID) {
                byAge.put(counters.getCounterRegistrationId(id), id);
            }
        });
        Map<Partition, CounterValues> all = new HashMap<>();
        for (int id : byAge.values()) {
            Matcher label = LABEL.matcher(counters.getCounterLabel(id));
            if (label.matches()) {
                Partition partition = new Partition(Integer.parseInt(label.group(2)), Integer.parseInt(label.group(3)));
                if (label.group().equals(label(label.group(1), partition, channels))) {
                    all.computeIfAbsent(partition, key -> new CounterValues(new HashMap<>()))
                            .values
                            .put(label.group(1), counters.getCounterValue(id));
                }
            }
        }
        return all;
    }

    /** Several appliances can share a driver: partitions, or each on its own channels. */
    static String label(String name, Partition partition, ChannelConfig channels) {
        String label =
                "Levelwire " + name + " (" + partition + ") on " + ChannelConfig.address(channels.levelsChannel());
        return label.substring(0, Math.min(label.length(), CountersReader.MAX_LABEL_LENGTH));
    }

    public long get(CounterDescriptor descriptor) {
        return values.getOrDefault(descriptor.label(), 0L);
    }

    /** Returns how many duty cycles there have been in each of the {@link CounterDescriptor#CYCLE_BUCKETS}. */
    public List<Long> cycles() {
        return IntStream.range(0, CounterDescriptor.CYCLE_BUCKETS)
                .mapToObj(bucket -> values.getOrDefault(CounterDescriptor.bucketLabel(bucket), 0L))
                .toList();
    }

    /** Returns the system time in milliseconds at which an alarm was last raised, or 0. */
    public long alarmTimeMs(String alarm) {
        return values.getOrDefault(CounterDescriptor.ALARM_TIME_PREFIX + alarm, 0L);
    }
}
