package io.levelwire.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class DiskForecastTest {
    private final DiskForecast forecast = new DiskForecast(1_000);
    private long seconds;
    private long freeBytes = 100_000;

    @Test
    void countsDownToTheReserve() {
        assertThat(lose(10, 900)).hasValue(9_000);
    }

    @Test
    void forgetsARateAfterFiveMinutes() {
        lose(10, 100);
        assertThat(lose(0, 290)).isPresent();
        assertThat(lose(0, 20)).isEmpty();
    }

    @Test
    void takesUpTheRateAgainAfterSpaceIsFreed() {
        lose(10, 900);
        freeBytes = 200_000;
        assertThat(lose(10, 100)).hasValue(19_800);
    }

    @Test
    void spreadsOneNewFileOverAMinute() {
        lose(0, 1);
        assertThat(lose(9_000, 1)).hasValue(600);
    }

    private OptionalLong lose(long bytesPerSecond, int duration) {
        OptionalLong left = OptionalLong.empty();
        for (int i = 0; i < duration; i++) {
            freeBytes -= bytesPerSecond;
            left = forecast.secondsLeft(TimeUnit.SECONDS.toNanos(++seconds), freeBytes);
        }
        return left;
    }
}
