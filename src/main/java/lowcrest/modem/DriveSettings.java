package lowcrest.modem;

import java.util.OptionalDouble;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.DriveTarget;
import lowcrest.coding.Modulation;

/**
 * What the transmitter knows of its amplifier, and what it does about it.
 *
 * @param converterBits the radio's resolution, whose noise counts toward ACLR; 0 where there is no converter
 * @param clipDb the crest reducer's level over the mean power; empty picks one for each modulation
 */
public record DriveSettings(
        Amplifier amplifier,
        boolean predistort,
        boolean reduceCrest,
        OptionalDouble clipDb,
        DriveTarget target,
        int converterBits) {
    /** No amplifier, at −12 dBFS, which OFDM's peaks pass once in ten million samples. */
    public static final DriveSettings LINEAR =
            new DriveSettings(Amplifier.NONE, false, false, OptionalDouble.empty(), DriveTarget.backoff(12));

    public DriveSettings {
        if (clipDb.isPresent() && !(clipDb.getAsDouble() >= 3 && clipDb.getAsDouble() <= 20)) {
            throw new IllegalArgumentException(
                    "the clip level must be from 3 dB, where the preamble peaks, to 20 dB; got "
                            + clipDb.getAsDouble());
        }
    }

    /** With no converter. */
    public DriveSettings(
            Amplifier amplifier, boolean predistort, boolean reduceCrest, OptionalDouble clipDb, DriveTarget target) {
        this(amplifier, predistort, reduceCrest, clipDb, target, 0);
    }

    public DriveSettings withConverterBits(int bits) {
        return new DriveSettings(amplifier, predistort, reduceCrest, clipDb, target, bits);
    }

    /** With predistortion and crest reduction. */
    public static DriveSettings of(Amplifier amplifier, DriveTarget target) {
        return new DriveSettings(amplifier, true, true, OptionalDouble.empty(), target);
    }

    /**
     * Clipping spends EVM, so each modulation gets the level that leaves OFDM's error some 7 dB or more under the noise that
     * its weakest code bears. Nothing is gained by clipping below a fixed back-off.
     */
    double clipDb(Modulation modulation) {
        double own = switch (modulation) {
            case BPSK -> 3.1;
            case QPSK -> 4.0;
            case QAM16 -> 5.7;
            case QAM64 -> 7.0;
            case QAM256 -> 8.0;
        };
        return clipDb.orElse(target.kind() == DriveTarget.Kind.BACKOFF ? Math.max(own, target.db() - 0.3) : own);
    }
}
