package lowcrest.live;

import lowcrest.pipeline.FrameSums;
import lowcrest.pipeline.Watch;

/** What happened between two moments. A figure that nothing was measured for is NaN. */
final class Interval {
    final Counts from;
    final Counts to;
    final FrameSums sent;
    final FrameSums heard;
    /** Those that say which modes were used: the sender's where there is one, since it knows of lost frames too. */
    final FrameSums frames;

    final double snrDb;
    final double goodputBps;

    Interval(Counts from, Counts to, Subject subject, Watch watch) {
        this.from = from;
        this.to = to;
        sent = to.sent().since(from.sent());
        heard = to.heard().since(from.heard());
        frames = watch.sender() == null ? heard : sent;
        snrDb = (watch.receiver() == null ? to.reported().since(from.reported()) : heard).snrDb();
        goodputBps = goodputBps(subject);
    }

    /** Off a radio a second may hold few frames, so the air's time is counted from one frame's end to another's. */
    private double goodputBps(Subject subject) {
        if (from.deliveredBytes() < 0 || to.airS() == from.airS()) {
            return Double.NaN;
        } else if (subject.medium == Subject.Medium.RADIO) {
            return 8.0 * (double) (to.deliveredBytes() - from.deliveredBytes()) / (to.airS() - from.airS());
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
