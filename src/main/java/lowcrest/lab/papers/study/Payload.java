package lowcrest.lab.papers.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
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
    private ErrorTally tally;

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

    /** Returns whether to run another trial. The limits are given for the usual effort, and scaled by the study's. */
    public boolean needsMore(Study study, int minErrors, int maxBits) {
        boolean unfinished =
                tally.errors() < study.many(minErrors) && tally.frames() * bits.length < study.many(maxBits);
        return tally.frames() < LEAST_TRIALS || (unfinished && !study.isStopped());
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
        tally = tally.plus(ErrorTally.wrongSigns(bits, soft));
    }

    /** Returns the curve of one payload for each SNR. A point with few errors takes their bursts to be as large as its neighbours'. */
    public static ErrorCurve curve(String label, List<Payload> points, double[] snrsDb) {
        List<Proportion> rates = ErrorTally.along(points, point -> point.tally, snrsDb);
        return ErrorCurve.of(label, IntStream.range(0, snrsDb.length).boxed().toList(), n -> snrsDb[n], rates::get);
    }

    /** Sends at each SNR on the study's threads, and returns the curve. */
    public static ErrorCurve curve(Study study, String label, Function<Double, Payload> send, double[] snrsDb) {
        return curve(label, study.each(Arrays.stream(snrsDb).boxed().toList(), send), snrsDb);
    }

    public Proportion errors() {
        return curve("", List.of(this), new double[1]).at(0);
    }
}
