package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.Sequencer;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import org.agrona.concurrent.EpochNanoClock;

/** The real appliance, recovered from a journal that holds a workload at its open. Its wall clock starts there too. */
final class LiveAppliance implements PipelineStage {
    private final Appliance appliance;
    private final boolean inline;
    private final TimeSource time;
    private final long coreThread;

    LiveAppliance(Path journal, Profile profile, List<Input> setUp) {
        this(journal, profile, setUp, false);
    }

    LiveAppliance(Path journal, Profile profile, List<Input> setUp, boolean inline) {
        this.inline = inline;
        try (JournalWriter writer = JournalWriter.open(journal)) {
            time = opened(writer, setUp).engine().timeSource();
        }
        Startup startup = new Startup(
                journal, journal, new TimeLimits(null, null, null), new ProblemReport(line -> {}), line -> {});
        EpochNanoClock machineClock = TimeLimits.wallClock();
        long offsetNs = WorkloadMessages.OPEN_NS - machineClock.nanoTime();
        EpochNanoClock clock = () -> machineClock.nanoTime() + offsetNs;
        appliance = inline ? Appliance.startInline(startup, profile, clock) : Appliance.start(startup, profile, clock);
        coreThread = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> inline
                        ? thread == Thread.currentThread()
                        : thread.getName().equals(Appliance.CORE_THREAD))
                .findFirst()
                .orElseThrow()
                .getId();
    }

    /** Returns a sequencer that has been set up and taken to the open. */
    static Sequencer opened(JournalWriter journal, List<Input> setUp) {
        Sequencer sequencer = new Sequencer(journal, (buffer, offset, length) -> {}, Engine::new);
        for (Input input : setUp) {
            sequencer.control(input);
            sequencer.process();
        }
        do {
            sequencer.clock(WorkloadMessages.OPEN_NS, true);
            sequencer.process();
        } while (sequencer.engine().owesSessionWork());
        return sequencer;
    }

    /** Returns all that the core thread has allocated. */
    long allocatedBytes() {
        return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean())
                .getThreadAllocatedBytes(coreThread);
    }

    @Override
    public long handled() {
        return appliance.counters().marketMessages();
    }

    @Override
    public void check() {
        appliance.check();
        if (appliance.counters().refusals() > 0) {
            throw new DifferenceException("the appliance refused some of the workload: "
                    + appliance.counters().summary());
        }
    }

    @Override
    public void close() {
        appliance.close();
    }

    @Override
    public void invoke() {
        if (inline) {
            appliance.doWork();
        }
    }

    @Override
    public void pinCaller(int feedCpu) {
        if (inline) {
            appliance.pinCaller();
        } else {
            CpuPinning.pin(feedCpu);
        }
    }

    @Override
    public boolean echoesTime() {
        return time == TimeSource.FEED;
    }
}
