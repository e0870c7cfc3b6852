package lowcrest.lab.curves;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.coding.Code;
import lowcrest.dsp.Seeds;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.sweep.Batches;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Framer;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;

/**
 * The whole receiver's frame loss against SNR; see {@link FrameTrials}.
 *
 * @param air its SNR is replaced at each point
 * @param minErrors a point ends with this many frames lost
 * @param maxFrames or with this many sent
 */
public record FrameErrorSweep(
        Profile profile,
        DriveSettings drive,
        TrueAmplifier truth,
        Code code,
        int trainingSpacing,
        int frameBytes,
        AirSettings air,
        long minErrors,
        long maxFrames,
        long seed) {
    /**
     * One SNR's result.
     *
     * @param offeredBps payload bits over the air time of the frames, with all that they carry besides
     */
    public record Point(double snrDb, Proportion lost, double offeredBps) {
        public double goodputBps() {
            return offeredBps * (1 - lost.rate());
        }
    }

    /** One scheme's result. */
    public record Curve(Scheme scheme, List<Point> points) {
        public ErrorCurve lost() {
            return new ErrorCurve(
                    scheme.label(),
                    points.stream()
                            .map(point -> new ErrorCurve.Point(point.snrDb, point.lost))
                            .toList());
        }
    }

    /** Each batch has new nodes, which take time to make; so after the first few, batches grow to the last size here. */
    private static final int[] BATCH_FRAMES = {50, 50, 100, 100, 100, 100, 250};

    public FrameErrorSweep {
        Framer.checkTrainingSpacing(trainingSpacing);
        checkFrameBytes(frameBytes);
        if (minErrors < 1 || maxFrames < 1) {
            throw new BadInput("`frames` and `min-errors` must be 1 or more");
        }
    }

    static void checkFrameBytes(int bytes) {
        if (bytes < 1 || bytes > FrameHeader.MAX_PAYLOAD_BYTES) {
            throw new BadInput("a frame holds from 1 to " + FrameHeader.MAX_PAYLOAD_BYTES + " bytes, got " + bytes);
        }
    }

    /** A point that a stopped sweep never began is left out. */
    public List<Curve> run(List<Scheme> schemes, double[] snrsDb, Sweeper sweeper) {
        sweeper.keepWithinHeap(FrameLayout.chainsBytes(profile));
        List<RunningPoint> points = schemes.stream()
                .flatMap(scheme -> Arrays.stream(snrsDb).mapToObj(snrDb -> new RunningPoint(scheme, snrDb, sweeper)))
                .toList();
        List<long[]> sums = sweeper.sum(points);
        return IntStream.range(0, schemes.size())
                .mapToObj(n -> new Curve(
                        schemes.get(n),
                        IntStream.range(n * snrsDb.length, (n + 1) * snrsDb.length)
                                .mapToObj(at -> points.get(at).result(FrameTrials.Counts.of(sums.get(at))))
                                .filter(point -> point.lost.trials() > 0)
                                .toList()))
                .toList();
    }

    private static int lastBatchFrames() {
        return BATCH_FRAMES[BATCH_FRAMES.length - 1];
    }

    private static long framesBefore(long batch) {
        return Arrays.stream(BATCH_FRAMES).limit(batch).sum()
                + Math.max(0, batch - BATCH_FRAMES.length) * lastBatchFrames();
    }

    private final class RunningPoint implements Batches {
        private final Scheme scheme;
        private final double snrDb;
        private final Sweeper sweeper;

        RunningPoint(Scheme scheme, double snrDb, Sweeper sweeper) {
            this.scheme = scheme;
            this.snrDb = snrDb;
            this.sweeper = sweeper;
        }

        @Override
        public long count() {
            int early = 0;
            while (early < BATCH_FRAMES.length && framesBefore(early) < maxFrames) {
                early++;
            }
            long rest = Math.max(0, maxFrames - framesBefore(early));
            return early + (rest + lastBatchFrames() - 1) / lastBatchFrames();
        }

        @Override
        public int width() {
            return FrameTrials.Counts.WIDTH;
        }

        @Override
        public long[] run(long batch) {
            int frames = (int) (Math.min(maxFrames, framesBefore(batch + 1)) - framesBefore(batch));
            long batchSeed = Seeds.derive(Seeds.derive(seed, "point " + snrDb), batch);
            return new FrameTrials(FrameErrorSweep.this, scheme, snrDb, batchSeed)
                    .run(frames, sweeper)
                    .row();
        }

        @Override
        public long wanted() {
            return minErrors;
        }

        @Override
        public double found(long[] sums) {
            return (double) FrameTrials.Counts.of(sums).lost();
        }

        Point result(FrameTrials.Counts total) {
            double bits = 8.0 * frameBytes * total.frames();
            return new Point(
                    snrDb,
                    new Proportion(total.lost(), total.frames()),
                    bits * profile.sampleRateHz() / total.samples());
        }
    }
}
