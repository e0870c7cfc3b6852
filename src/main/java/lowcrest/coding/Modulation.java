package lowcrest.coding;

import lowcrest.dsp.Samples;

/**
 * Gray-coded square constellations of unit mean energy. On each rail the first bit is the sign (0 is positive), and each
 * further bit says whether the point lies in the inner (0) or outer (1) half of what is left, mirrored at every step.
 *
 * <p>The bits of a run of S symbols lie in planes of S: the first bit of every I, of every Q, then the second bits.
 */
public enum Modulation implements Constellations {
    BPSK("bpsk", 1),
    QPSK("qpsk", 2),
    /** The one that is not square: see {@link Psk8}. Its rails have no levels of their own. */
    PSK8("8psk", 3),
    QAM16("16qam", 4),
    QAM64("64qam", 6),
    QAM256("256qam", 8),
    QAM1024("1024qam", 10);

    public static final int MAX_BITS = 10;

    /** A rail's coordinates, by its bits. */
    @SuppressWarnings("ImmutableEnumChecker") // it is never written after construction
    final float[] levels;

    private final String label;
    private final int bits;
    private final float unit;

    Modulation(String label, int bits) {
        this.label = label;
        this.bits = bits;
        unit = bits == 1 ? 1 : bits == 3 ? Psk8.SMALL : (float) Math.sqrt(1.5 / ((1 << bits) - 1));
        levels = new float[1 << bitsPerRail()];
        for (int railBits = 0; railBits < levels.length; railBits++) {
            levels[railBits] = level(railBits);
        }
    }

    /** The name that users type. */
    public String label() {
        return label;
    }

    public int bits() {
        return bits;
    }

    /** Whether each rail carries bits of its own, as in all but 8-PSK. */
    public boolean isSquare() {
        return this != PSK8;
    }

    /** 1 for BPSK, which leaves Q empty; otherwise 2. */
    public int rails() {
        return Math.min(bits, 2);
    }

    public int bitsPerRail() {
        return bits / rails();
    }

    /** Half the least distance between points. Those of a square constellation lie at odd multiples of it. */
    public float unit() {
        return unit;
    }

    /** The coordinate that a rail's bits name, first bit highest. */
    public float level(int railBits) {
        int level = 1;
        for (int rank = 1; rank < bitsPerRail(); rank++) {
            level = (1 << rank) + (((railBits >> (rank - 1)) & 1) == 0 ? -level : level);
        }
        return (railBits >> (bitsPerRail() - 1)) == 0 ? level * unit : -level * unit;
    }

    @Override
    public Modulation densest() {
        return this;
    }

    @Override
    public int bits(int symbols) {
        return bits * symbols;
    }

    @Override
    public void map(byte[] bits, int total, int first, int count, Samples symbols) {
        Mapper.map(this, bits, total, first, count, symbols);
    }

    @Override
    public void demap(SoftSymbols symbols, int count, float[] soft, int total, int first) {
        Demapper.demap(this, symbols, count, soft, total, first);
    }

    @Override
    public void decide(Samples symbols, int from, int count, Samples points) {
        Demapper.decide(this, symbols, from, count, points);
    }
}
