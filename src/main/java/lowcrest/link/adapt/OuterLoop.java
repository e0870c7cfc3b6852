package lowcrest.link.adapt;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Learns from acknowledgements how far the predicted SNRs flatter. It keeps a probability for each pair of a bias, and a share
 * of frames that are lost whatever their mode, as to a pulsed interferer; the second must not slow the link down. The margin
 * is a low quantile of the bias. Belief leaks back to its prior, so a margin that is no longer needed gets tested.
 */
final class OuterLoop {
    /** Finely spaced about zero, and then up to 40 dB. */
    private static final double[] BIASES_DB = DoubleStream.iterate(
                    -1.5, db -> db < 40, db -> db + (db < 1.5 ? 0.15 : 0.4))
            .toArray();

    private static final double[] LAPSES = {0.005, 0.1, 0.35};
    private static final double[] LAPSE_PRIOR = {0.9, 0.07, 0.03};

    /** The prior is a normal distribution of this deviation, and a small share that falls only as 1/(1 + bias). */
    private static final double USUAL_BIAS_DB = 0.3;

    private static final double UNUSUAL_SHARE = 0.03;
    private static final double DECIDED = 8;

    /** A test loses the frames in flight. With this leak for each of them, tests cost about 3% while a bias lasts. */
    private static final double LEAK = 0.01;

    private final double[][] prior = new double[BIASES_DB.length][LAPSES.length];
    private final double[][] belief = new double[BIASES_DB.length][];
    private final PolicyTuning tuning;
    private double marginDb;

    OuterLoop(PolicyTuning tuning) {
        this.tuning = tuning;
        double[] usual = DoubleStream.of(BIASES_DB)
                .map(db -> Math.exp(-db * db / (2 * USUAL_BIAS_DB * USUAL_BIAS_DB)))
                .toArray();
        double[] unusual = DoubleStream.of(BIASES_DB)
                .map(db -> db < 1.5 ? 0.15 / 2.5 : 0.4 / (1 + db))
                .toArray();
        double usualScale = (1 - UNUSUAL_SHARE) / DoubleStream.of(usual).sum();
        double unusualScale = UNUSUAL_SHARE / DoubleStream.of(unusual).sum();
        for (int b = 0; b < usual.length; b++) {
            double share = usualScale * usual[b] + unusualScale * unusual[b];
            Arrays.setAll(prior[b], l -> share * LAPSE_PRIOR[l]);
            belief[b] = prior[b].clone();
        }
    }

    double marginDb() {
        return marginDb;
    }

    /**
     * Takes one frame's fate, and returns the chance that it was given of being lost.
     *
     * @param excessDb its predicted SNR over its code's need, which is uncertain by {@code spreadDb}
     * @param framesInFlight how many are sent before the first is answered
     */
    double learn(boolean lost, double excessDb, double spreadDb, double framesInFlight) {
        double total = 0;
        for (int b = 0; b < belief.length; b++) {
            double deviations = (excessDb - BIASES_DB[b]) / spreadDb;
            double decodes = deviations < -DECIDED ? 0 : FrameForecast.normal(deviations);
            for (int l = 0; l < LAPSES.length; l++) {
                double arrives = (1 - LAPSES[l]) * decodes;
                belief[b][l] *= lost ? 1 - arrives : arrives + 1e-6;
                total += belief[b][l];
            }
        }
        double leak = LEAK / Math.max(3, framesInFlight);
        double below = 0;
        for (int b = 0; b < belief.length; b++) {
            double here = 0;
            for (int l = 0; l < LAPSES.length; l++) {
                belief[b][l] += leak * (prior[b][l] * total - belief[b][l]);
                belief[b][l] /= total;
                here += belief[b][l];
            }
            if (below < tuning.get(Knob.BIAS_QUANTILE)) {
                marginDb = BIASES_DB[b];
            }
            below += here;
        }
        return lost ? total : 1 - total;
    }
}
