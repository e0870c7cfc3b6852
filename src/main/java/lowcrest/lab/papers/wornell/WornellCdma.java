package lowcrest.lab.papers.wornell;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import lowcrest.coding.Modulation;
import lowcrest.coding.wavelet.Spreader;
import lowcrest.coding.wavelet.Spreading;
import lowcrest.coding.wavelet.WaveletMatrix;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.papers.study.Payload;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.report.Curve;

/**
 * Figure 5: an uplink of many users, with signatures one symbol long or spread over many. A symbol takes 128 chips, and 128/ρ
 * users share them for a processing gain of ρ. Each user's fade lasts one symbol. A cover of random signs for each user, which
 * the receiver knows, stands for their lack of step with each other.
 */
public record WornellCdma(Study study) implements Runnable {
    private static final int ROWS = 128;
    private static final int SPREAD = 64;
    private static final int SYMBOLS = SPREAD;
    private static final int CHIPS = ROWS * SYMBOLS;
    private static final List<Integer> GAINS = List.of(1, 7, 13, 19);
    private static final double[] EBN0S_DB = Study.range(0, 5, 25);
    private static final double COMPARED_DB = 15;

    /** User-frames for each curve, at the quick effort. */
    private static final int FRAMES = 400;

    private static final int LEAST_FRAMES = 12;
    private static final int MOST_RECEIVED = 18;

    private record Job(int gain, boolean spread) {
        int users() {
            return Math.round((float) ROWS / gain);
        }

        int received() {
            return Math.min(MOST_RECEIVED, users());
        }

        /** The bit error rate in theory, with the other users taken as Gaussian noise. */
        double ber(double ebN0Db) {
            double snir = 1 / ((users() - (spread ? 0.0 : 1)) / ROWS + Decibels.toPower(-ebN0Db) / 2);
            return spread ? Theory.berOnAwgn(Modulation.QPSK, snir) : Theory.berOnRayleigh(Modulation.QPSK, snir);
        }
    }

    @Override
    public void run() {
        List<Job> jobs = Stream.of(true, false)
                .flatMap(spread -> GAINS.stream().map(gain -> new Job(gain, spread)))
                .toList();
        List<ErrorCurve> curves = study.each(jobs, job -> new Uplink(job).curve());
        study.plotErrors(
                "Fig. 5: spread-signature and conventional CDMA on the uplink",
                "Eb/N0, dB",
                "bit error rate",
                curves,
                Curve.theory("spread, ρ = 7, many users", 0, 25, jobs.get(1)::ber),
                Curve.theory("conventional, ρ = 7, many users", 0, 25, jobs.get(GAINS.size() + 1)::ber));
        for (int n = 0; n < GAINS.size(); n++) {
            String claim = Study.text(
                    "Spread signatures beat conventional CDMA: ρ = %d (%d users), at %.0f dB",
                    GAINS.get(n), jobs.get(n).users(), COMPARED_DB);
            Proportion conventional = curves.get(GAINS.size() + n).at(COMPARED_DB);
            study.claimLower("Fig. 5", claim, "figure", curves.get(n).at(COMPARED_DB), conventional);
        }
    }

    /** All SNRs share each frame's signals. */
    private final class Uplink {
        private final Job job;
        private final Spreader spreader = new Spreader();
        private final SplittableRandom random;
        private final GaussianNoise gaussian;
        private final Samples[] gains;
        private final Spreading[] signatures;

        /** One for each SNR, with the same data: the symbols of the users that are received, in turn. */
        private final Payload[] payloads = new Payload[EBN0S_DB.length];

        private final Payload unheard;
        private final Samples symbols = new Samples(SYMBOLS);
        private final Samples chips = new Samples(CHIPS);
        private final Samples sum = new Samples(CHIPS);
        private final Samples heard = new Samples(CHIPS);
        private final float[] load = new float[CHIPS];

        Uplink(Job job) {
            this.job = job;
            long seed = Seeds.derive(study.seed, "uplink " + job.gain);
            random = Seeds.random(seed, "covers");
            gaussian = new GaussianNoise(Seeds.derive(seed, "air"));
            WaveletMatrix matrix = WaveletMatrix.signatures(ROWS, job.spread ? ROWS * SPREAD : ROWS);
            gains = new Samples[job.users()];
            signatures = new Spreading[job.users()];
            Arrays.setAll(gains, user -> new Samples(CHIPS));
            Arrays.setAll(signatures, user -> new Spreading(matrix, 1, user));
            Arrays.setAll(payloads, n -> new Payload(Modulation.QPSK, job.received() * SYMBOLS, seed));
            unheard = new Payload(Modulation.QPSK, SYMBOLS, Seeds.derive(seed, "others"));
        }

        ErrorCurve curve() {
            int frames = Math.max(LEAST_FRAMES, study.many(FRAMES) / job.users());
            for (int frame = 0; frame < frames && !study.isStopped(); frame++) {
                send(Stream.of(payloads).map(Payload::next).toList().get(0));
                for (int n = 0; n < payloads.length; n++) {
                    receive(ROWS * Decibels.toPower(-EBN0S_DB[n]) / 2, payloads[n]);
                }
                study.count(1);
            }
            return Payload.curve(
                    (job.spread ? "spread" : "conventional") + ", ρ = " + job.gain, List.of(payloads), EBN0S_DB);
        }

        /** Adds up all the users' faded chips, and leaves each user's gains conjugated for the receiver. */
        private void send(Samples sent) {
            sum.clear(0, CHIPS);
            Arrays.fill(load, 0);
            for (int user = 0; user < gains.length; user++) {
                Samples gain = gains[user];
                symbols.clear(0, SYMBOLS);
                gaussian.add(symbols, 0, SYMBOLS, 1);
                long signs = 0;
                for (int n = 0; n < CHIPS; n++) {
                    signs = n % Long.SIZE == 0 ? random.nextLong() : signs >>> 1;
                    float sign = 1 - 2 * (int) (signs & 1);
                    gain.re[n] = sign * symbols.re[n / ROWS];
                    gain.im[n] = sign * symbols.im[n / ROWS];
                }
                boolean received = user < job.received();
                (received ? sent : unheard.next()).copyTo(received ? user * SYMBOLS : 0, symbols, 0, SYMBOLS);
                spreader.spread(signatures[user], symbols, chips, CHIPS);
                Arithmetic.multiply(chips, 0, CHIPS, gain, 1, 0);
                Arithmetic.addScaled(chips, 0, 1, sum, 0, CHIPS);
                Arithmetic.addPower(gain, load, CHIPS);
                Arithmetic.scale(gain.im, 0, -1, gain.im, 0, CHIPS);
            }
        }

        /** Equation 17, whose denominator is the same for every user. */
        private void receive(double noisePower, Payload payload) {
            sum.copyTo(0, heard, 0, CHIPS);
            gaussian.add(heard, 0, CHIPS, noisePower);
            for (int n = 0; n < CHIPS; n++) {
                heard.re[n] /= (float) noisePower + load[n];
                heard.im[n] /= (float) noisePower + load[n];
            }
            for (int user = 0; user < job.received(); user++) {
                heard.copyTo(0, chips, 0, CHIPS);
                Arithmetic.multiply(chips, 0, CHIPS, gains[user], 1, 0);
                spreader.despread(signatures[user], chips, CHIPS, symbols);
                symbols.copyTo(0, payload.heard.values, user * SYMBOLS, SYMBOLS);
            }
            payload.score();
        }
    }
}
