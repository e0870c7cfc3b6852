package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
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
    public record Point(double snrDb, Proportion lost, double offeredBps, double backoffDb) {
        public double goodputBps() {
            return offeredBps * (1 - lost.rate());
        }
    }

    /** One scheme's result. */
    public record Curve(Scheme scheme, List<Point> points) {
        public ErrorCurve lost() {
            return ErrorCurve.of(scheme.label(), points, Point::snrDb, Point::lost);
        }
    }

    /** Each batch has new nodes, which take time to make; so only the first few batches are short. */
    private static final int[] EARLY_BATCH_FRAMES = {50, 50, 100, 100, 100, 100};

    private static final int BATCH_FRAMES = 250;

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

    /** Returns a curve for each scheme. A point that a stopped sweep never began is left out. */
    public List<Curve> run(List<Scheme> schemes, double[] snrsDb, Sweeper sweeper) {
        sweeper.keepWithinHeap(FrameLayout.chainsBytes(profile));
        return sweeper.curves(schemes, snrsDb, (scheme, snrDb) -> point(scheme, snrDb, sweeper), this::curve);
    }

    private Batches point(Scheme scheme, double snrDb, Sweeper sweeper) {
        int early = 0;
        while (early < EARLY_BATCH_FRAMES.length && framesBefore(early) < maxFrames) {
            early++;
        }
        long late = (Math.max(0, maxFrames - framesBefore(early)) + BATCH_FRAMES - 1) / BATCH_FRAMES;
        LongFunction<long[]> run = batch -> {
            int frames = (int) (Math.min(maxFrames, framesBefore(batch + 1)) - framesBefore(batch));
            long batchSeed = Seeds.derive(Seeds.derive(seed, "point " + snrDb), batch);
            return new FrameTrials(this, scheme, snrDb, batchSeed).run(frames, sweeper);
        };
        return new Batches(early + late, FrameTrials.ROW_WIDTH, run, minErrors, row -> (double) row[2]);
    }

    private Curve curve(Scheme scheme, double[] snrsDb, List<long[]> rows) {
        List<Point> points = new ArrayList<>();
        for (int n = 0; n < snrsDb.length; n++) {
            long frames = rows.get(n)[0];
            double offeredBps = 8.0 * frameBytes * frames * profile.sampleRateHz() / rows.get(n)[1];
            points.add(new Point(
                    snrsDb[n], new Proportion(rows.get(n)[2], frames), offeredBps, FrameTrials.backoffDb(rows.get(n))));
        }
        return new Curve(scheme, points);
    }

    private static long framesBefore(long batch) {
        return Arrays.stream(EARLY_BATCH_FRAMES).limit(batch).sum()
                + Math.max(0, batch - EARLY_BATCH_FRAMES.length) * BATCH_FRAMES;
    }
}
