package lowcrest.dashboard;

import java.util.List;
import lowcrest.station.watch.FrameSums;
import lowcrest.station.watch.Watch;

/** What happened between two moments. A figure that nothing was measured for is NaN. */
final class Interval {
    /** Figures are means over so many ticks. */
    private static final int TICKS = 2;

    /** Nodes that take turns send in bursts, and a sender hears of each burst all at once. So some figures need longer. */
    static final int BURST_TICKS = 6;

    static final int MOST_TICKS = 20;

    final Counts from;
    final Counts to;
    final FrameSums sent;
    final FrameSums heard;
    /** The sums that say which modes were used: the sender's where there is one, since it knows of lost frames too. */
    final FrameSums frames;

    final double snrDb;
    final double fedBackSnrDb;
    final double goodputBps;
    /** What the goodput is a mean over, once there has been so long. */
    final long goodputS;

    /** Up to the last of these, which are a tick apart. */
    Interval(List<Counts> recent, Subject subject, Watch watch) {
        from = before(recent, TICKS);
        to = before(recent, 0);
        sent = to.sent().since(from.sent());
        heard = to.heard().since(from.heard());
        frames = watch.sender() == null ? heard : sent;
        fedBackSnrDb = to.fedBack().since(before(recent, BURST_TICKS).fedBack()).snrDb();
        snrDb = watch.receiver() == null ? fedBackSnrDb : heard.snrDb();
        int ticks = !subject.isRadio() ? TICKS : watch.receiver() == null ? MOST_TICKS : BURST_TICKS;
        goodputS = ticks * Board.TICK_MS / 1000;
        goodputBps = goodputBps(subject, before(recent, ticks));
    }

    /** The counts so many ticks before the last, or the oldest that there are. */
    static Counts before(List<Counts> recent, int ticks) {
        return recent.get(Math.max(0, recent.size() - 1 - ticks));
    }

    /** Off a radio a second may hold few frames, so the air's time is counted from one frame's end to another's. */
    private double goodputBps(Subject subject, Counts start) {
        if (to.deliveredBytes() < 0 || to.airS() == from.airS()) {
            return Double.NaN;
        } else if (subject.isRadio()) {
            return 8.0
                    * (double) (to.deliveredBytes() - Math.max(0, start.deliveredBytes()))
                    / (to.airS() - start.airS());
        }
        return heard.samples() == 0
                ? 0
                : 8.0 * (double) heard.deliveredBytes() * subject.profile.sampleRateHz() / (double) heard.samples();
    }

    /** The air's time over the wall clock's. */
    double speed() {
        return (to.airS() - from.airS()) / (to.timeS() - from.timeS());
    }

    /** Whether Java's compiler was at work for much of it. */
    boolean wasCompiling() {
        return to.compilingS() - from.compilingS() > 0.25 * (to.timeS() - from.timeS());
    }

    /** The share of a core; NaN for a stage that has ended, or has just been started anew. */
    double load(String stage) {
        double usedS = to.cpuS().getOrDefault(stage, Double.NaN) - from.cpuS().getOrDefault(stage, Double.NaN);
        return usedS >= 0 ? usedS / (to.timeS() - from.timeS()) : Double.NaN;
    }
}
