package io.levelwire.gateway.tool.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.access.AccessRefusal;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.runtime.ApplianceAlarm;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The counters in Prometheus's text format. */
final class PrometheusMetrics {
    private static final double NS_PER_SECOND = 1e9;
    private static final double MS_PER_SECOND = 1e3;

    private PrometheusMetrics() {}

    static String of(HealthReport.Sample sample) throws IOException {
        CounterValues readings = sample.readings();
        List<MetricSnapshot> metrics =
                new ArrayList<>(List.of(gauge("up", "Whether the core thread is turning", sample.isAlive() ? 1 : 0)));
        if (!readings.values().isEmpty()) {
            metrics.addAll(List.of(
                    gauge("publishing", "Whether it publishes, which a cluster's followers do not", (double)
                            readings.get(CounterDescriptor.PUBLISHING)),
                    counter("inputs", "Inputs in the journal", readings.get(CounterDescriptor.INPUTS)),
                    counter("outputs", "Outputs in the journal", readings.get(CounterDescriptor.OUTPUTS)),
                    counter("refusals", "Refused inputs in the journal", readings.get(CounterDescriptor.REFUSALS)),
                    counter(
                            "market_messages",
                            "Market data messages since the start",
                            readings.get(CounterDescriptor.MARKET_MESSAGES)),
                    counter("alarms", "The engine's alarms since the start", readings.get(CounterDescriptor.ALARMS)),
                    counter(
                            "dropped_outputs",
                            "Outputs that back pressure kept off the wire",
                            readings.get(CounterDescriptor.DROPPED)),
                    accessRefusals(readings),
                    cycles(readings)));
        }
        if (readings.get(CounterDescriptor.DISK_SIZE_BYTES) > 0) {
            metrics.addAll(host(readings));
        }
        Double age = sample.feedAge();
        if (age != null) {
            metrics.add(gauge("feed_age_seconds", "Time since the latest market data", age));
        }
        return text(metrics);
    }

    private static MetricSnapshot accessRefusals(CounterValues readings) {
        CounterSnapshot.Builder refusals = CounterSnapshot.builder()
                .name("levelwire_access_refusals")
                .help("Commands and clients turned away since the start");
        for (AccessRefusal reason : AccessRefusal.values()) {
            refusals.dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                    .labels(Labels.of("reason", reason.word()))
                    .value((double) readings.values().getOrDefault(reason.counterLabel(), 0L))
                    .build());
        }
        return refusals.build();
    }

    static String text(List<MetricSnapshot> metrics) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(metrics));
        return text.toString(UTF_8);
    }

    private static List<MetricSnapshot> host(CounterValues readings) {
        long secondsLeft = readings.get(CounterDescriptor.DISK_SECONDS_LEFT);
        return List.of(
                gauge("disk_free_bytes", "Free space on the journal's disk", (double)
                        readings.get(CounterDescriptor.DISK_FREE_BYTES)),
                gauge("disk_size_bytes", "The size of the journal's disk", (double)
                        readings.get(CounterDescriptor.DISK_SIZE_BYTES)),
                gauge(
                        "disk_full_seconds",
                        "Time until the journal's disk is down to its reserve, at the recent rate",
                        secondsLeft == Long.MAX_VALUE ? Double.POSITIVE_INFINITY : (double) secondsLeft),
                gauge(
                        "clock_drift_seconds",
                        "How far the appliance's clock is ahead of the system's",
                        readings.get(CounterDescriptor.CLOCK_DRIFT_MS) / MS_PER_SECOND),
                counter(
                        "driver_errors",
                        "Errors since the media driver started",
                        readings.get(CounterDescriptor.DRIVER_ERRORS)),
                alarmTimes(readings));
    }

    /** Times, because a count that is already 1 at the first scrape after a restart shows no increase. */
    private static MetricSnapshot alarmTimes(CounterValues readings) {
        GaugeSnapshot.Builder times = GaugeSnapshot.builder()
                .name("levelwire_last_alarm_timestamp_seconds")
                .help("When each alarm was last raised, or 0");
        Stream.<Enum<?>>concat(Stream.of(AlarmKind.values()), Stream.of(ApplianceAlarm.values()))
                .filter(InputFields::isKnown)
                .map(NoticeText::word)
                .forEach(alarm -> times.dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .labels(Labels.of("alarm", alarm))
                        .value(readings.alarmTimeMs(alarm) / MS_PER_SECOND)
                        .build()));
        return times.build();
    }

    static MetricSnapshot gauge(String name, String help, double value) {
        return GaugeSnapshot.builder()
                .name("levelwire_" + name)
                .help(help)
                .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .value(value)
                        .build())
                .build();
    }

    static MetricSnapshot counter(String name, String help, long value) {
        return CounterSnapshot.builder()
                .name("levelwire_" + name)
                .help(help)
                .dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                        .value((double) value)
                        .build())
                .build();
    }

    private static MetricSnapshot cycles(CounterValues readings) {
        List<Double> limits = IntStream.range(0, CounterDescriptor.CYCLE_BUCKETS)
                .mapToObj(bucket -> bucket == CounterDescriptor.CYCLE_BUCKETS - 1
                        ? Double.POSITIVE_INFINITY
                        : CounterDescriptor.limitNs(bucket) / NS_PER_SECOND)
                .toList();
        return HistogramSnapshot.builder()
                .name("levelwire_cycle_seconds")
                .help("From taking a batch of inputs to having published and journaled its outputs")
                .dataPoint(HistogramSnapshot.HistogramDataPointSnapshot.builder()
                        .classicHistogramBuckets(ClassicHistogramBuckets.of(limits, readings.cycles()))
                        .sum(readings.get(CounterDescriptor.CYCLE_NS) / NS_PER_SECOND)
                        .build())
                .build();
    }
}
