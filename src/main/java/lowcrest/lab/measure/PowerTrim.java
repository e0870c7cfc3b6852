package lowcrest.lab.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.waveform.Loads;

/**
 * An unknown amplifier compresses a peaky waveform more, so equal drives give unequal outputs. This lowers the stronger ones,
 * by the powers that the receiver reports of frames in the same round. Loaded frames are left out: on a selective channel they
 * are meant to arrive stronger.
 */
final class PowerTrim {
    private static final double MOST_DB = 1.5;
    /** A difference that fading leaves less certain than this is not acted on. */
    private static final double SURE_DB = 0.15;

    private final Experiment experiment;
    private final int[] trimmed;
    private final float[] sentDb;
    private final Mean[] excessDb;
    private int referenceRound = -1;
    private double referenceDbfs;

    PowerTrim(Experiment experiment, boolean on) {
        this.experiment = experiment;
        trimmed = IntStream.range(0, experiment.schemes().size())
                .filter(n ->
                        on && experiment.schemes().get(n).waveform().planner().loading() != Loads.ALWAYS)
                .toArray();
        sentDb = new float[experiment.total()];
        excessDb = new Mean[experiment.schemes().size()];
        restart();
    }

    /** Compression changes with the gain, so each step starts afresh. */
    void restart() {
        Arrays.setAll(excessDb, n -> new Mean());
        referenceRound = -1;
    }

    void learn(int index, double powerDbfs) {
        int scheme = experiment.schemeOf(index);
        int round = index / excessDb.length;
        double untrimmedDbfs = powerDbfs - sentDb[index];
        if (trimmed.length > 0 && scheme == trimmed[0]) {
            referenceRound = round;
            referenceDbfs = untrimmedDbfs;
        } else if (round == referenceRound) {
            excessDb[scheme].add(untrimmedDbfs - referenceDbfs);
        }
    }

    /** The gain for a frame about to be sent, which is never above 1. */
    float gainFor(int index) {
        int scheme = experiment.schemeOf(index);
        if (Arrays.binarySearch(trimmed, scheme) >= 0) {
            double weakestDb =
                    IntStream.of(trimmed).mapToDouble(this::sureExcessDb).min().orElse(0);
            sentDb[index] = (float) Math.max(-MOST_DB, weakestDb - sureExcessDb(scheme));
        }
        return (float) Decibels.toAmplitude(sentDb[index]);
    }

    private double sureExcessDb(int scheme) {
        return excessDb[scheme].halfWidth() < SURE_DB ? excessDb[scheme].value() : 0;
    }
}
