package lowcrest.channel;

import lowcrest.fault.BadInput;

/**
 * Everything between the amplifier's output and the receiver's samples.
 *
 * @param snrDb against the noise in the signal's bandwidth, averaged over the fading; may be infinite
 * @param ppm how much faster the sender's crystal runs, which moves both its sample clock and its carrier
 */
public record AirSettings(
        ChannelModel channel,
        double dopplerHz,
        double snrDb,
        Reference reference,
        double ppm,
        double frequencyHz,
        Impairments impairments,
        Surroundings surroundings) {
    /** The carrier of a simulation that is given none. */
    public static final double USUAL_FREQUENCY_HZ = 2.4e9;

    /** Whose power the SNR speaks of. */
    public enum Reference {
        /** Each frame's own mean. */
        FRAME,
        /** A carrier at the amplifier's saturation, so that back-off costs SNR. */
        SATURATION
    }

    public AirSettings {
        checkDoppler(dopplerHz);
        checkSnr(snrDb);
        if (!(Math.abs(ppm) <= 500)) {
            throw new BadInput("the clock error must be within 500 ppm, got " + ppm);
        }
        if (!(frequencyHz >= 0 && frequencyHz <= 1e12)) {
            throw new BadInput("the frequency must be from 0 to 1 THz, got " + frequencyHz);
        }
    }

    /** With white noise and no interference. */
    public AirSettings(
            ChannelModel channel,
            double dopplerHz,
            double snrDb,
            Reference reference,
            double ppm,
            double frequencyHz,
            Impairments impairments) {
        this(channel, dopplerHz, snrDb, reference, ppm, frequencyHz, impairments, Surroundings.PLAIN);
    }

    public static void checkDoppler(double dopplerHz) {
        if (!(dopplerHz >= 0 && dopplerHz <= 1e4)) {
            throw new BadInput("Doppler must be from 0 to 10 kHz, got " + dopplerHz);
        }
    }

    public static void checkSnr(double snrDb) {
        if (!(snrDb >= -200)) {
            throw new BadInput("the SNR must be −200 dB or more, got " + snrDb);
        }
    }

    /** A pair of cheap radios at 2.4 GHz. */
    public static AirSettings cheap(ChannelModel channel, double dopplerHz, double snrDb) {
        return new AirSettings(
                channel,
                dopplerHz,
                snrDb,
                Reference.FRAME,
                Impairments.CHEAP_PPM,
                USUAL_FREQUENCY_HZ,
                Impairments.CHEAP);
    }

    public AirSettings withSnrDb(double db) {
        return new AirSettings(channel, dopplerHz, db, reference, ppm, frequencyHz, impairments, surroundings);
    }

    public AirSettings atSaturation() {
        return new AirSettings(
                channel, dopplerHz, snrDb, Reference.SATURATION, ppm, frequencyHz, impairments, surroundings);
    }

    public AirSettings withSurroundings(Surroundings others) {
        return new AirSettings(channel, dopplerHz, snrDb, reference, ppm, frequencyHz, impairments, others);
    }

    public double carrierOffsetHz() {
        return ppm * 1e-6 * frequencyHz;
    }
}
