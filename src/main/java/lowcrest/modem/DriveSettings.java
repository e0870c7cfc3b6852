package lowcrest.modem;

import java.util.List;
import java.util.OptionalDouble;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.DriveControl;
import lowcrest.amplifier.DriveTarget;
import lowcrest.amplifier.Predistorter;
import lowcrest.coding.Modulation;
import lowcrest.dsp.LeakageMeter;
import lowcrest.waveform.Profile;

/**
 * What the transmitter knows of its amplifier, and what it does about it.
 *
 * @param converterBits the radio's resolution, whose noise counts toward ACLR; 0 where there is no converter
 * @param clipDb the crest reducer's level over the mean power; empty leaves it to the link's policy, or the modulation
 */
public record DriveSettings(
        Amplifier amplifier,
        boolean predistort,
        Crest crest,
        OptionalDouble clipDb,
        DriveTarget target,
        int converterBits) {
    /** How peaks are lowered. */
    public enum Crest {
        OFF,
        /** One at a time, on any waveform. */
        PEAKS,
        /** As in the papers: one clip of each block, and an ideal filter. */
        BLOCKS
    }

    /** No amplifier, at −12 dBFS, which OFDM's peaks pass once in ten million samples. */
    public static final DriveSettings LINEAR =
            new DriveSettings(Amplifier.NONE, false, Crest.OFF, OptionalDouble.empty(), DriveTarget.backoff(12));

    public DriveSettings {
        // Cancelling peaks one by one does not settle under the preamble's own, at 3 dB.
        int leastDb = crest == Crest.BLOCKS ? 0 : 3;
        if (clipDb.isPresent() && !(clipDb.getAsDouble() >= leastDb && clipDb.getAsDouble() <= 20)) {
            throw new IllegalArgumentException(
                    "the clip level must be from 3 to 20 dB, or from 0 with --cfr block; got " + clipDb.getAsDouble());
        }
    }

    /** With no converter. */
    public DriveSettings(
            Amplifier amplifier, boolean predistort, Crest crest, OptionalDouble clipDb, DriveTarget target) {
        this(amplifier, predistort, crest, clipDb, target, 0);
    }

    public DriveSettings withConverterBits(int bits) {
        return new DriveSettings(amplifier, predistort, crest, clipDb, target, bits);
    }

    public DriveSettings withClipDb(double db) {
        return new DriveSettings(amplifier, predistort, crest, OptionalDouble.of(db), target, converterBits);
    }

    /** For a node, which must keep up with a radio; see {@link Amplifier#streamlined}. */
    public DriveSettings streamlined() {
        return target.kind() != DriveTarget.Kind.ACLR
                ? this
                : new DriveSettings(
                        amplifier.streamlined(target.db(), predistort),
                        predistort,
                        crest,
                        clipDb,
                        target,
                        converterBits);
    }

    public Predistorter predistorter() {
        return predistort ? amplifier.predistorter() : Predistorter.NONE.within(amplifier.maxDrive());
    }

    /**
     * A control that drives to this target.
     *
     * @param metered whether to measure ACLR where the target does not need it
     */
    public DriveControl control(Profile profile, boolean metered, int maxSamples) {
        boolean measuresLeakage = target.kind() == DriveTarget.Kind.ACLR
                || (metered && profile.oversample() >= LeakageMeter.MIN_OVERSAMPLE);
        return new DriveControl(
                amplifier,
                predistorter(),
                target,
                converterBits,
                measuresLeakage ? new LeakageMeter(profile.oversample()) : null,
                maxSamples);
    }

    /** With predistortion and crest reduction. */
    public static DriveSettings of(Amplifier amplifier, DriveTarget target) {
        return new DriveSettings(amplifier, true, Crest.PEAKS, OptionalDouble.empty(), target);
    }

    /** Clipping spends EVM, so each modulation gets the level that leaves OFDM's error some 7 dB or more under the noise that its weakest code bears. */
    public static double usualClipDb(Modulation modulation) {
        return switch (modulation) {
            case BPSK -> 3.1;
            case QPSK -> 4.0;
            case QAM16 -> 5.7;
            case QAM64 -> 7.0;
            case QAM256 -> 8.0;
            case QAM1024 -> 8.9;
        };
    }

    /** The levels that a link with feedback chooses from. Only under an ACLR limit does harder clipping buy power. */
    public List<Double> clipLevelsDb(Modulation modulation) {
        return crest == Crest.OFF || clipDb.isPresent() || target.kind() != DriveTarget.Kind.ACLR
                ? List.of(clipDb(modulation))
                : List.of(3.1, 4.0, 4.8, 5.7, 7.0, 8.0, 8.9);
    }

    /** NaN with no crest reduction. Nothing is gained by clipping below a fixed back-off. */
    double clipDb(Modulation modulation) {
        if (crest == Crest.OFF) {
            return Double.NaN;
        }
        double own = usualClipDb(modulation);
        return clipDb.orElse(target.kind() != DriveTarget.Kind.ACLR ? Math.max(own, target.db() - 0.3) : own);
    }
}
