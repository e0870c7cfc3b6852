package lowcrest.lab.papers.kliks;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.channel.FastFading;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.curves.MatchedFrame;
import lowcrest.waveform.gmc.Pulse;
import lowcrest.waveform.gmc.Window;
import lowcrest.waveform.loading.Allocation;
import lowcrest.waveform.loading.Crosstalk;
import lowcrest.waveform.loading.Loader;
import lowcrest.waveform.loading.SnrGap;

/**
 * One draw of the channel in section 6 of Kliks and Bogucka, with uncoded frames loaded for it and sent through the filter
 * banks. Both ends know each atom's gain. N0 is 1, so an SNR is the budget for each atom.
 */
final class KliksDraw {
    static final int SUBCARRIERS = 16;
    static final int ROWS = 32;
    static final int ATOMS = ROWS * SUBCARRIERS;
    static final SnrGap GAP = new SnrGap(1e-3);

    private static final int PATHS = 12;
    private static final double DOPPLER_CYCLES_PER_SAMPLE = 0.01;

    /** The paper says only that the paths' power falls exponentially. */
    private static final double DECAY_SAMPLES = 2;

    /** The receiver is timed to this delay, by which half of the mean power has come; no other timing leaves less interference. */
    private static final int MEDIAN_DELAY_SAMPLES = 1;

    /** A pulse and its step. */
    record Overlap(String label, Window pulse, int stepSamples) {
        static final Overlap WEAK = of(Pulse.WEAK);
        static final Overlap STRONG = of(Pulse.STRONG);
        static final Overlap NONE = rectangular();

        private static Overlap of(Pulse shape) {
            return new Overlap(
                    shape.label(), new Window(shape.samples(SUBCARRIERS), 0), (int) (shape.usualStep() * SUBCARRIERS));
        }

        /** OFDM with no prefix. */
        private static Overlap rectangular() {
            float[] flat = new float[SUBCARRIERS];
            Arrays.fill(flat, (float) Math.sqrt(1.0 / SUBCARRIERS));
            return new Overlap("no", new Window(flat, 0), SUBCARRIERS);
        }

        MatchedFrame frame() {
            return new MatchedFrame(SUBCARRIERS, ROWS, SUBCARRIERS, stepSamples, pulse);
        }
    }

    /** How the paths act on a frame. */
    enum Model {
        /** As in equation 10: all that reaches an atom's receiver is scaled by the response at the atom's centre. */
        ONE_GAIN,
        /** They filter the burst sample by sample, and the receiver is timed to the median delay. */
        MULTIPATH
    }

    private final Model model;
    private final long seed;
    private final MatchedFrame frame;
    private final FastFading paths;
    private final MatchedFrame.Response response;

    /** @param ownCrosstalk that of the overlap alone, which is the same for every draw */
    KliksDraw(Overlap overlap, Crosstalk ownCrosstalk, Model model, long seed) {
        this.model = model;
        this.seed = seed;
        frame = overlap.frame();
        double[] powers = IntStream.range(0, PATHS)
                .mapToDouble(delay -> Math.exp(-delay / DECAY_SAMPLES))
                .toArray();
        paths = new FastFading(powers, DOPPLER_CYCLES_PER_SAMPLE, frame.burstSamples(), Seeds.random(seed, "fading"));
        response = model == Model.MULTIPATH
                ? frame.probe(this::filter)
                : new MatchedFrame.Response(centreGains(overlap), ownCrosstalk);
    }

    double gainDb(int atom) {
        return Decibels.ofPower(response.gains().power(atom));
    }

    /** All the interference that there is in this model. */
    Crosstalk crosstalk() {
        return response.crosstalk();
    }

    /** Loads the frame for each of some rising SNRs; {@code assumed} is the interference that the loader is told of. */
    List<Allocation> load(Loader loader, Crosstalk assumed, double... snrsDb) {
        double[] noise = IntStream.range(0, ATOMS)
                .mapToDouble(atom -> 1.0 / response.gains().power(atom))
                .toArray();
        double[] budgets =
                Arrays.stream(snrsDb).map(db -> ATOMS * Decibels.toPower(db)).toArray();
        return loader.loadEach(noise, assumed, GAP, budgets);
    }

    /** Sends so many frames of random bits. Water-filling's atoms with power and no bits send QPSK that is not counted. */
    long bitErrors(Allocation allocation, int frames) {
        SplittableRandom data = Seeds.random(seed, "data");
        GaussianNoise source = new GaussianNoise(Seeds.derive(seed, "noise"));
        Modulation[] modulations = new Modulation[ATOMS];
        Arrays.setAll(modulations, allocation::modulation);
        int[] sentRe = new int[ATOMS];
        int[] sentIm = new int[ATOMS];
        Samples symbols = new Samples(ATOMS);
        long errors = 0;
        for (int n = 0; n < frames; n++) {
            for (int atom = 0; atom < ATOMS; atom++) {
                float amplitude = (float) Math.sqrt(allocation.power(atom));
                sentRe[atom] = data.nextInt(1 << modulations[atom].bitsPerRail());
                sentIm[atom] = data.nextInt(1 << modulations[atom].bitsPerRail());
                symbols.re[atom] = amplitude * modulations[atom].level(sentRe[atom]);
                symbols.im[atom] = amplitude * modulations[atom].level(sentIm[atom]);
            }
            Samples heard = carry(symbols, source);
            Samples gains = response.gains();
            for (int atom = 0; atom < ATOMS; atom++) {
                if (allocation.bits(atom) > 0) {
                    double scale = gains.power(atom) * Math.sqrt(allocation.power(atom));
                    double re = (heard.re[atom] * gains.re[atom] + heard.im[atom] * gains.im[atom]) / scale;
                    double im = (heard.im[atom] * gains.re[atom] - heard.re[atom] * gains.im[atom]) / scale;
                    errors += railErrors(modulations[atom], sentRe[atom], re)
                            + railErrors(modulations[atom], sentIm[atom], im);
                }
            }
        }
        return errors;
    }

    /** The noise is analysed apart, because one gain an atom applies after the receiver's window. */
    private Samples carry(Samples symbols, GaussianNoise source) {
        Samples heard = new Samples(ATOMS);
        if (model == Model.MULTIPATH) {
            frame.carry(symbols, this::filter, heard);
        } else {
            frame.carry(symbols, unchanged -> {}, heard);
            Arithmetic.multiply(heard, 0, ATOMS, response.gains(), 1, 0);
        }
        Samples white = new Samples(frame.burstSamples());
        source.add(white, 0, white.capacity(), 1);
        Samples noise = new Samples(ATOMS);
        frame.analyse(white, noise);
        Arithmetic.addScaled(noise, 0, 1, heard, 0, ATOMS);
        return heard;
    }

    private void filter(Samples burst) {
        paths.apply(burst, MEDIAN_DELAY_SAMPLES);
    }

    private Samples centreGains(Overlap overlap) {
        Samples gains = new Samples(ATOMS);
        for (int row = 0; row < ROWS; row++) {
            int centre = row * overlap.stepSamples() + overlap.pulse().length() / 2;
            paths.response(centre, SUBCARRIERS, gains, row * SUBCARRIERS);
        }
        return gains;
    }

    /** The bits in which the nearest level differs from the one sent. */
    private static int railErrors(Modulation modulation, int sent, double heard) {
        int nearest = sent;
        double least = Math.abs(heard - modulation.level(sent));
        for (int other = 0; other < 1 << modulation.bitsPerRail() && least > modulation.unit(); other++) {
            double distance = Math.abs(heard - modulation.level(other));
            if (distance < least) {
                nearest = other;
                least = distance;
            }
        }
        return Integer.bitCount(sent ^ nearest);
    }
}
