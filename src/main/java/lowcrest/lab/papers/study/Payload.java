package lowcrest.lab.papers.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.coding.Modulation;
import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.stats.ErrorTally;
import lowcrest.lab.stats.Proportion;

/** Random symbols for one trial after another, and the count of the bits that came back wrong. It serves one thread. */
public final class Payload {
    /** Enough to show how the errors vary between trials. */
    private static final int LEAST_TRIALS = 20;

    /** For the trial to fill in, at unit gain. */
    public final SoftSymbols heard;

    private final Modulation modulation;
    private final SplittableRandom random;
    private final int count;
    private final byte[] bits;
    private final float[] soft;
    private final Samples sent;
    private final ErrorTally tally;
    private long errors;
    private long trials;

    public Payload(Modulation modulation, int count, long seed) {
        this.modulation = modulation;
        this.count = count;
        random = Seeds.random(seed, "data");
        bits = new byte[modulation.bits(count)];
        soft = new float[bits.length];
        sent = new Samples(count);
        heard = new SoftSymbols(count);
        tally = new ErrorTally(bits.length);
    }

    /** The counts are those of the quick effort. */
    public boolean needsMore(Study study, int minErrors, int maxBits) {
        return trials < LEAST_TRIALS
                || (errors < study.many(minErrors) && trials * bits.length < study.many(maxBits) && !study.isStopped());
    }

    public Samples next() {
        random.nextBytes(bits);
        for (int n = 0; n < bits.length; n++) {
            bits[n] &= 1;
        }
        modulation.map(bits, count, 0, count, sent);
        return sent;
    }

    /** Takes hard decisions on what was heard. */
    public void score() {
        Arrays.fill(heard.snr, 1);
        modulation.demap(heard, count, soft, count, 0);
        int wrong = 0;
        for (int n = 0; n < bits.length; n++) {
            wrong += (Float.floatToRawIntBits(soft[n]) >>> 31) ^ bits[n];
        }
        tally.addFrame(wrong);
        errors += wrong;
        trials++;
    }

    /** A point with few errors takes their bursts to be as large as its neighbours'. */
    public static ErrorCurve curve(String label, List<Payload> points, double[] snrsDb) {
        List<Proportion> rates =
                ErrorTally.along(points.stream().map(point -> point.tally).toList(), snrsDb);
        return new ErrorCurve(
                label,
                IntStream.range(0, snrsDb.length)
                        .mapToObj(n -> new ErrorCurve.Point(snrsDb[n], rates.get(n)))
                        .toList());
    }

    public Proportion errors() {
        return ErrorTally.along(List.of(tally), new double[1]).get(0);
    }
}
