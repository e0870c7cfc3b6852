package lowcrest.modem;

import java.util.List;
import java.util.stream.Stream;
import lowcrest.dsp.Decibels;
import lowcrest.modem.drive.Drive;

/**
 * The clip levels, and how a header names one. Where a waveform's samples are Gaussian, clipping scales every
 * symbol by the same gain and adds the same noise (Bussgang, 1952), and a receiver can rebuild that noise from its decisions.
 */
public enum Clipping {
    NONE(Double.NaN, 1, 0),
    AT_3_1(3.1, 0.871, -15),
    AT_4_0(4.0, 0.909, -17),
    AT_4_8(4.8, 0.94, -19),
    AT_5_7(5.7, 0.965, -21.8),
    AT_7_0(7.0, 0.986, -26.8),
    /** This level and the next clip so lightly that no header names them. */
    AT_8_0(8.0, 1, 0),
    AT_8_9(8.9, 1, 0);

    /** Every level that a link chooses from, the hardest first. */
    public static final List<Double> LEVELS_DB =
            Stream.of(values()).skip(1).map(clipping -> clipping.levelDb).toList();

    /** In the order of their numbers on the air. */
    private static final List<Clipping> NAMED = List.of(AT_3_1, AT_4_0, AT_4_8, AT_5_7, AT_7_0);

    /** A waveform whose headers name a level has so many ids for that, from a multiple of it. */
    static final int IDS = 8;

    /** Over the mean power. */
    public final double levelDb;

    final float gain;

    /** The noise's power over that of what is left of the symbols. */
    final float distortion;

    Clipping(double levelDb, double gain, double distortionDb) {
        this.levelDb = levelDb;
        this.gain = (float) gain;
        distortion = gain == 1 ? 0 : (float) Decibels.toPower(distortionDb);
    }

    /** The level that a header can name for clipping at so many decibels, if there is one. */
    public static Clipping at(double clipDb) {
        return NAMED.stream()
                .filter(named -> Math.abs(named.levelDb - clipDb) < 1e-9)
                .findFirst()
                .orElse(NONE);
    }

    /** What the header of a frame in this waveform can say of that drive. */
    public static Clipping of(WaveformKind waveform, Drive drive) {
        return waveform.firstClippedId() > 0 ? drive.figures().clipping() : NONE;
    }

    /**
     * What cancellation leaves of a distortion D in a frame that needs the SNR T. The share grows with D·T, since the decisions
     * that it starts from get worse; the line is fitted to the thresholds of {@code per} at each level.
     */
    public double left(double sentDistortion, double neededSnr) {
        return this == NONE ? sentDistortion : sentDistortion * Math.min(1, 0.12 + 0.18 * sentDistortion * neededSnr);
    }

    /** What a header's waveform field says. A level that this version does not know is taken as none. */
    static Clipping ofId(int id) {
        int index = WaveformKind.indexOf(id);
        boolean namesLevel = index >= 0
                && WaveformKind.ALL.get(index).isMulticarrier()
                && WaveformKind.ALL.get(index).id() != id;
        return namesLevel && id % IDS < NAMED.size() ? NAMED.get(id % IDS) : NONE;
    }

    /** The field's value for this level. */
    int id(WaveformKind waveform) {
        return this == NONE ? waveform.id() : waveform.firstClippedId() + NAMED.indexOf(this);
    }
}
