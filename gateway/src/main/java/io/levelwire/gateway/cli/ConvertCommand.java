package io.levelwire.gateway.cli;

import io.levelwire.gateway.tool.convert.CaptureConversion;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "convert",
        description = "Print an exchange's captures as the ticks or closes of an index folder.",
        footer = {"", "Example: levelwire convert examples/capture/itch.pcap  --protocol itch"})
@SuppressWarnings("NullAway.Init")
final class ConvertCommand extends Subcommand {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "pcap or pcapng files, which are merged by capture time, or a venue's own files in order. They may be in gzip or Zstandard.")
    List<Path> files;

    @Option(names = "--closes", description = "Print final settlements and closing crosses instead of ticks.")
    boolean closes;

    @Mixin
    VenueOptions venue = new VenueOptions();

    @Override
    protected void run() {
        VenueRequest request = venue.request(files.get(0));
        CaptureConversion conversion = new CaptureConversion(closes ? null : out(), closes ? out() : null, problems());
        List<String> summary;
        try {
            summary = conversion.run(files, request, replay -> new CaptureProgress(out(), err(), replay));
        } finally {
            err().print(TerminalInfo.eraseLine());
        }
        out().flush();
        summary.forEach(err()::println);
    }
}
