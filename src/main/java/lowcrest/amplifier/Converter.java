package lowcrest.amplifier;

/**
 * What lies between a transmitter's samples and its amplifier: a digital-to-analogue converter and its filters.
 *
 * @param bits the resolution, whose rounding counts toward ACLR and EVM; 0 for none
 * @param passband how far either side of the centre the filters are flat, as a share of the sample rate
 * @param peak the largest amplitude of a sample that cannot clip, where 1.0 is full scale
 * @param reconstructs whether the amplifier sees the signal between the samples too, as a real one does
 */
public record Converter(int bits, double passband, double peak, boolean reconstructs) {
    /** As far as the filters of the usual radio or generator are flat: 1.6 bandwidths at 4 samples a chip. */
    public static final double USUAL_PASSBAND = 0.4;

    /** One that reconstructs, and rounds nothing. */
    public static final Converter IDEAL = ofBits(0);

    /** No converter: the amplifier's formula is applied to each sample, as papers with no oversampling simulate it. */
    public static final Converter NONE = new Converter(0, 0.5, 1, false);

    /** Rounding to more bits than this is lost in the rounding of floats. */
    private static final int MOST_BITS = 20;

    /** Resampling moves samples onto the peaks between them, which in a predistorted drive are up to 15% higher. */
    private static final double PEAK_BEFORE_RESAMPLING = 0.85;

    /** One that takes the samples as they are, and rounds them to so many bits; 0 for none. */
    public static Converter ofBits(int bits) {
        boolean rounds = bits > 0 && bits <= MOST_BITS;
        return new Converter(
                rounds ? bits : 0, USUAL_PASSBAND, 1 - Math.scalb(1.0, 1 - (rounds ? bits : MOST_BITS)), true);
    }

    /**
     * The same behind a resampler. A slower converter packs its rounding noise into less bandwidth, which
     * counts as the loss of a bit for each factor of four, or part of one.
     *
     * @param rateRatio the converter's rate over that of the samples
     */
    public Converter resampled(double rateRatio) {
        int lostBits = (int) Math.ceil(Math.max(0, -Math.log(rateRatio) / Math.log(4)));
        return new Converter(bits == 0 ? 0 : bits - lostBits, passband, PEAK_BEFORE_RESAMPLING, reconstructs);
    }

    /** The same, with filters that are flat no further than this share of the sample rate. */
    public Converter within(double share) {
        return new Converter(bits, Math.min(passband, share), peak, reconstructs);
    }

    /** The size of one count; 0 if nothing is rounded. */
    public float step() {
        return bits == 0 ? 0 : Math.scalb(1f, 1 - bits);
    }
}
