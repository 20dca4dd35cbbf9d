package io.levelwire.gateway.tool.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The counters in Prometheus's text format. */
final class PrometheusMetrics {
    private static final double NS_PER_SECOND = 1e9;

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
                    cycles(readings)));
        }
        Double age = sample.feedAge();
        if (age != null) {
            metrics.add(gauge("feed_age_seconds", "Time since the latest market data", age));
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(metrics));
        return text.toString(UTF_8);
    }

    private static MetricSnapshot gauge(String name, String help, double value) {
        return GaugeSnapshot.builder()
                .name("levelwire_" + name)
                .help(help)
                .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .value(value)
                        .build())
                .build();
    }

    private static MetricSnapshot counter(String name, String help, long value) {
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
