package lowcrest.channel;

import lowcrest.dsp.Decibels;

/**
 * The radios' faults, apart from their clock error. All but the modulator's are applied at the receiver.
 *
 * @param bits the converter's resolution; 0 for none
 * @param dcOverSignalDb the DC spike's power over the signal's
 * @param gainSpreadDb the level lies up to this far either side of the usual one
 * @param linewidthHz of the random walk in phase
 * @param jitterDegrees RMS phase noise within {@link #JITTER_CORNER_HZ} of the carrier
 */
public record Impairments(
        int bits,
        double dcOverSignalDb,
        double imbalanceDb,
        double skewDegrees,
        double gainSpreadDb,
        double linewidthHz,
        double jitterDegrees,
        LeakAndImage modulator) {
    public static final Impairments NONE = new Impairments(0, Double.NEGATIVE_INFINITY, 0, 0, 0, 0, 0);

    /** Its phase noise is −68 dBc/Hz at 1 kHz from the carrier and −83 at 10 kHz. */
    public static final Impairments CHEAP = new Impairments(8, 3, 1, 5, 3, 1, 1);

    public static final double CHEAP_PPM = 40;

    static final double JITTER_CORNER_HZ = 20e3;

    /** What a receiver measures through {@link #CHEAP} radios with no noise at all. */
    private static final double CHEAP_CEILING_DB = 33.5;

    /** With a perfect modulator. */
    public Impairments(
            int bits,
            double dcOverSignalDb,
            double imbalanceDb,
            double skewDegrees,
            double gainSpreadDb,
            double linewidthHz,
            double jitterDegrees) {
        this(
                bits,
                dcOverSignalDb,
                imbalanceDb,
                skewDegrees,
                gainSpreadDb,
                linewidthHz,
                jitterDegrees,
                LeakAndImage.NONE);
    }

    public Impairments with(LeakAndImage faults) {
        return new Impairments(
                bits, dcOverSignalDb, imbalanceDb, skewDegrees, gainSpreadDb, linewidthHz, jitterDegrees, faults);
    }

    public boolean hasIdealReceiver() {
        return with(LeakAndImage.NONE).equals(NONE);
    }

    /** The SNR at which a receiver behind cheap radios would measure this one; 45 dB where they cannot reach it. */
    public static double snrBeforeCheapRadiosDb(double measuredDb) {
        return -Decibels.ofPower(
                Math.max(Decibels.toPower(-45), Decibels.toPower(-measuredDb) - Decibels.toPower(-CHEAP_CEILING_DB)));
    }
}
