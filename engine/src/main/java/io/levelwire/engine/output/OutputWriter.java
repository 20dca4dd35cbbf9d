package io.levelwire.engine.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.sbe.AcknowledgementEncoder;
import io.levelwire.codecs.sbe.AlarmEncoder;
import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.LevelsEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.StampEncoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import io.levelwire.engine.version.SchemaLayout;
import java.time.LocalDate;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/** Numbers and stamps the outputs, and batches levels that share a cause. Levels allocate nothing. */
public final class OutputWriter {
    /** Offset of the stamp, which is every output's first field. */
    private static final int STAMP_OFFSET = MessageHeaderEncoder.ENCODED_LENGTH;

    private static final int MAX_TEXT_BYTES = 1000;

    /** A message that fits in an earlier version of the schema is longer while it is being encoded in the latest. */
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[4 * Streams.MAX_MESSAGE_LENGTH]);

    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final StampEncoder stamp = new StampEncoder().wrap(buffer, STAMP_OFFSET);
    private final LevelsMessage levels = new LevelsMessage(buffer.byteArray());
    private final SeriesTable seriesTable = new SeriesTable();
    private final RefusalEncoder refusal = new RefusalEncoder();
    private final EngineClock clock;
    private final OutputSink sink;

    private Trigger batchTrigger = Trigger.POINT;
    private long batchTimeNs;

    private Partition partition = Partition.WHOLE;
    private EngineVersion version = EngineVersion.FIRST;
    private SchemaLayout layout = version.layout();

    private int run;
    private long input;
    private long sequence;
    private long refusals;
    private long controlRefusals;

    public OutputWriter(EngineClock clock, OutputSink sink) {
        this.clock = clock;
        this.sink = sink;
        follow(version);
    }

    public void start(Start start) {
        run = start.run();
        partition = start.partition();
        follow(start.version());
    }

    /** Sets the version of the outputs from here on. */
    public void follow(EngineVersion next) {
        version = next;
        layout = next.layout();
        levels.setCapacity(layout.entriesThatFit(LevelsEncoder.TEMPLATE_ID));
    }

    public EngineVersion version() {
        return version;
    }

    public SchemaLayout layout() {
        return layout;
    }

    public SeriesTable seriesTable() {
        return seriesTable;
    }

    public int run() {
        return run;
    }

    public Partition partition() {
        return partition;
    }

    /** Counts an input as the cause of the outputs that follow. */
    public void beginInput() {
        input++;
    }

    /** Counts inputs that have had no output. */
    public void countInputs(int count) {
        input += count;
    }

    /** Returns the sequence number of the input in hand, or of the latest. */
    public long input() {
        return input;
    }

    /** Returns the sequence number of the latest output. */
    public long sequence() {
        return sequence;
    }

    /** Returns how many refusals there have been. */
    public long refusals() {
        return refusals;
    }

    /** Adds a level to the open batch, or to a new one. */
    public void level(Trigger trigger, PublishedLevel level) {
        if (trigger != batchTrigger || batchTimeNs != level.timeNs()) {
            flush();
            batchTrigger = trigger;
            // The slices of a cycle keep its time.
            batchTimeNs = level.timeNs();
        }
        levels.add(level);
        flushIfFull();
    }

    /** Returns the open batch, for changes of level at the engine's time; null if it holds other levels. {@link #flushIfFull} must follow. */
    public @Nullable LevelsMessage batchOfChanges() {
        if (batchTrigger != Trigger.CHANGE || batchTimeNs != clock.nowNs()) {
            if (!levels.isEmpty()) {
                return null;
            }
            batchTrigger = Trigger.CHANGE;
            batchTimeNs = clock.nowNs();
        }
        return levels;
    }

    public void flushIfFull() {
        if (levels.end == levels.limit) {
            flush();
        }
    }

    /** Sends the open batch of levels, if there is one. */
    public void flush() {
        if (!levels.isEmpty()) {
            int length = levels.finish(++sequence, input, batchTimeNs, run, partition, batchTrigger);
            sink.onOutput(buffer, 0, layout.downgrade(buffer, length));
        }
    }

    /** Begins an output with its header and stamp. The caller sets every other field, then calls {@link #send}. */
    public <E extends MessageEncoderFlyweight> E begin(E encoder) {
        flush();
        header.wrap(buffer, 0)
                .blockLength(encoder.sbeBlockLength())
                .templateId(encoder.sbeTemplateId())
                .schemaId(encoder.sbeSchemaId())
                .version(encoder.sbeSchemaVersion());
        stamp.sequence(sequence).input(input).time(clock.nowNs()).run(run);
        stamp.partition((short) partition.number()).partitions((short) partition.count());
        encoder.wrap(buffer, STAMP_OFFSET);
        return encoder;
    }

    /** Gives the begun output the next sequence number and sends it. */
    public void send(MessageEncoderFlyweight encoder) {
        stamp.sequence(++sequence);
        sink.onOutput(buffer, 0, layout.downgrade(buffer, encoder.limit()));
    }

    /** Sends the begun output elsewhere, under the latest sequence number: it repeats what is already known. */
    public void repeat(MessageEncoderFlyweight encoder, OutputSink to) {
        to.onOutput(buffer, 0, layout.downgrade(buffer, encoder.limit()));
    }

    /** Raises an alarm. This allocates. */
    public void alarm(AlarmKind kind, String subject, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        send(begin(new AlarmEncoder())
                .kind(kind)
                .subject(subject)
                .putText(bytes, 0, Math.min(bytes.length, MAX_TEXT_BYTES)));
    }

    /** Answers an operator's command. */
    public void acknowledge(long request, boolean accepted, int item, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        send(begin(new AcknowledgementEncoder())
                .request(request)
                .accepted(InputFields.flag(accepted))
                .item(item)
                .putText(bytes, 0, Math.min(bytes.length, MAX_TEXT_BYTES)));
    }

    /** Notes that the refusals since there were this many are of a control input. */
    public void noteControlRefusals(long before) {
        if (version().has(RuleChange.CONTROL_REFUSALS_ARE_COUNTED)) {
            controlRefusals += refusals - before;
        }
    }

    /** Returns how many refusals were not of control inputs. */
    public long marketDataRefusals() {
        return refusals - controlRefusals;
    }

    /** Lets sequence numbers pass that have been used already. */
    public void passOver(long outputs) {
        sequence += outputs;
    }

    public void save(StateWriter out) {
        out.integer(run).integer(input).integer(sequence).integer(refusals);
        if (version().has(RuleChange.CONTROL_REFUSALS_ARE_COUNTED)) {
            out.integer(controlRefusals);
        }
        out.integer(partition.number()).integer(partition.count());
    }

    public void restore(StateReader in) {
        run = in.small();
        input = in.integer();
        sequence = in.integer();
        refusals = in.integer();
        controlRefusals = version().has(RuleChange.CONTROL_REFUSALS_ARE_COUNTED) ? in.integer() : 0;
        partition = new Partition(in.small(), in.small());
    }

    /** Publishes a refusal, with the calculation day on which it came to light if there is one. */
    public void refuse(RefusalException refused, @Nullable LocalDate day) {
        byte[] text = refused.text().getBytes(UTF_8);
        refuse(refused.reason(), refused.subject(), day, refused.symbol(), text);
    }

    /** Refuses the input in hand without allocating, so that a flood of bad ticks makes no garbage. */
    public void refuse(RefusalReason reason, byte[] text) {
        refuse(reason, 0, null, "", text);
    }

    private void refuse(RefusalReason reason, long subject, @Nullable LocalDate day, String symbol, byte[] text) {
        refusals++;
        send(begin(refusal)
                .reason(reason)
                .subject(subject == 0 ? input : subject)
                .date(InputFields.epochDay(day))
                .symbol(symbol)
                .putText(text, 0, Math.min(text.length, MAX_TEXT_BYTES)));
    }
}
