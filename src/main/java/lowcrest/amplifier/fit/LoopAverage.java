package lowcrest.amplifier.fit;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;

/** The mean output for each sample of a loop, over all the times that the recording holds it. */
final class LoopAverage {
    /** The noise is kept for so many samples, which is enough for its spectrum. */
    private static final int MAX_NOISE_SAMPLES = 1 << 18;

    private static final int RUN = 1 << 14;

    private final Samples sums;
    private final short[] visits;

    /** The sums with every other visit's sign turned. */
    private final Samples differences;

    private final DoubleSummaryStatistics loopEnergies = new DoubleSummaryStatistics();
    private long samples;

    LoopAverage(int period) {
        sums = new Samples(period);
        visits = new short[period];
        differences = new Samples(Math.min(period, MAX_NOISE_SAMPLES));
    }

    void add(Piece piece, Resampling recording) {
        int period = visits.length;
        double energy = 0;
        for (int done = 0; done < piece.length(); done += RUN) {
            Samples heard = piece.read(recording, piece.from() + done, Math.min(RUN, piece.length() - done));
            for (int n = 0; n < heard.capacity(); n++) {
                int at = Math.floorMod(piece.from() + done + n, period);
                sums.re[at] += heard.re[n];
                sums.im[at] += heard.im[n];
                if (at < differences.capacity()) {
                    float sign = visits[at] % 2 == 0 ? 1 : -1;
                    differences.re[at] += sign * heard.re[n];
                    differences.im[at] += sign * heard.im[n];
                }
                visits[at]++;
                energy += heard.power(n);
                if ((done + n + 1) % period == 0) {
                    loopEnergies.accept(energy);
                    energy = 0;
                }
            }
        }
        samples += piece.length();
    }

    double loops() {
        return (double) samples / visits.length;
    }

    /** The strongest loop's power over the weakest's. */
    double changeDb() {
        return loopEnergies.getCount() == 0 ? 0 : Decibels.ofPower(loopEnergies.getMax() / loopEnergies.getMin());
    }

    /** Noise as strong as that left in the mean, with the signal cancelled; empty if some sample was heard only once. */
    Optional<Samples> noise() {
        if (IntStream.range(0, visits.length).anyMatch(n -> visits[n] < 2)) {
            return Optional.empty();
        }
        Samples noise = new Samples(differences.capacity());
        for (int n = 0; n < noise.capacity(); n++) {
            // An odd count leaves one visit's worth of signal, which the mean takes out with a little of the noise.
            int count = visits[n];
            float left = (float) (count % 2) / count;
            float scale = (float) (1 / Math.sqrt((double) count * count - count % 2));
            noise.re[n] = scale * (differences.re[n] - left * sums.re[n]);
            noise.im[n] = scale * (differences.im[n] - left * sums.im[n]);
        }
        return Optional.of(noise);
    }

    /** Turns the sums into the mean, in place. So it is called once, and last. */
    Samples finish() {
        for (int n = 0; n < visits.length; n++) {
            sums.re[n] /= visits[n];
            sums.im[n] /= visits[n];
        }
        return sums;
    }
}
