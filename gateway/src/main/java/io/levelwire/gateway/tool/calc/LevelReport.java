package io.levelwire.gateway.tool.calc;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.wire.Statuses;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.tool.incident.TimeArgument;
import java.io.Writer;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;

/** Writes levels as CSV {@code time,index,level,status}, each at the local time of its index. */
public final class LevelReport {
    private final CsvOutput csv;
    private final Map<String, ZoneId> zones = new HashMap<>();

    public LevelReport(Writer out) {
        csv = new CsvOutput(out, "time", "index", "level", "status");
    }

    public void write(IndexLevel index) {
        ZoneId zone = zones.computeIfAbsent(index.timeZone(), ZoneId::of);
        csv.plain(TimeArgument.show(index.timeNs(), zone)).text(index.id());
        csv.number(index.hasLevel() ? index.level() : null)
                .plain(Statuses.word(index.status()))
                .endRow();
    }
}
