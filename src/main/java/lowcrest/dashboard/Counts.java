package lowcrest.dashboard;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import lowcrest.radio.Radio;
import lowcrest.station.ring.RingGauge;
import lowcrest.station.watch.FrameSums;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.station.watch.SendTap;
import lowcrest.station.watch.Watch;
import org.jspecify.annotations.Nullable;

/**
 * Every counter at one moment. The page's figures are differences of two of these, and {@code /metrics} gives one as it is.
 *
 * @param airS how much of the air's time has passed: the wall clock's on a radio, and otherwise the samples'
 * @param deliveredBytes −1 if this node cannot know
 * @param acknowledgedBytes of the datagrams that this node has sent
 * @param cpuS by stage, of the thread that runs it now
 */
record Counts(
        double timeS,
        double airS,
        FrameSums sent,
        FrameSums fedBack,
        FrameSums heard,
        long samplesHeard,
        long deliveredBytes,
        long acknowledgedBytes,
        long lostSamples,
        long overruns,
        long underruns,
        long clippedHeard,
        long clippedSent,
        Map<String, Double> cpuS,
        double compilingS,
        List<Fill> fills) {
    /** The most slots of a ring that were in use since the counts before. */
    record Fill(String name, RingGauge.Kind kind, int most, int slots) {}

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final @Nullable CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();

    /** Whether a real-time radio's samples pass through a ring. */
    boolean canDrop() {
        return fills.stream().anyMatch(fill -> fill.kind == RingGauge.Kind.DROPS);
    }

    /** Load is the threads' own processor time, which the system keeps anyway; so it costs the stages nothing. */
    @SuppressWarnings("deprecation") // threadId() is not in Java 17
    static Counts take(Subject subject, Watch watch, Clock clock) {
        SendTap sender = watch.sender();
        ReceiveTap receiver = watch.receiver();
        List<RingGauge> rings = watch.rings();
        Map<String, Double> cpuS = new LinkedHashMap<>();
        for (RingGauge gauge : rings) {
            for (RingGauge.Stage stage : gauge.stages()) {
                long ns = THREADS.getThreadCpuTime(stage.thread().getId());
                cpuS.put(stage.name(), ns < 0 ? Double.NaN : (double) ns / 1e9);
            }
        }
        FrameSums sent = sender == null ? FrameSums.NONE : sender.sums();
        long heard = receiver == null ? 0 : receiver.samples();
        boolean radio = subject.isRadio();
        Subject.Goodput goodput = subject.goodput;
        LongSupplier overruns = subject.overruns;
        double timeS = clock.nowS();
        return new Counts(
                timeS,
                radio ? timeS : (double) (receiver == null ? sent.samples() : heard) / subject.profile.sampleRateHz(),
                sent,
                sender == null ? FrameSums.NONE : sender.feedbackSums(),
                receiver == null ? FrameSums.NONE : receiver.sums(),
                heard,
                goodput == null ? -1 : goodput.bytes().getAsLong(),
                sender == null ? 0 : sender.acknowledgedBytes(),
                rings.stream().mapToLong(RingGauge::lostSamples).sum(),
                rings.stream().mapToLong(RingGauge::overruns).sum() + (overruns == null ? 0 : overruns.getAsLong()),
                subject.radios.stream().mapToLong(Radio::underruns).sum(),
                radio || receiver == null
                        ? subject.radios.stream()
                                .mapToLong(Radio::clippedSamples)
                                .sum()
                        : receiver.clippedSamples(),
                sender == null ? 0 : sender.clippedSamples(),
                cpuS,
                COMPILER == null ? 0 : (double) COMPILER.getTotalCompilationTime() / 1e3,
                rings.stream()
                        .map(gauge -> new Fill(
                                gauge.name(),
                                gauge.kind(),
                                gauge.ring().takeMostFilled(),
                                gauge.ring().slots()))
                        .toList());
    }
}
