package lowcrest.coding;

/** The K = 7 code (133, 171), ended in the zero state and punctured. */
final class ConvolutionalCodec implements Codec {
    /** Soft bits are scaled to this mean size: fine steps for the faded ones, and headroom of four for the strong. */
    private static final float MEAN_SOFT = Viterbi.MAX_SOFT / 4f;

    /** 1 for each output of the period that is sent. */
    private final int[] sent;

    private final int overlapSteps;
    private final short[] quantised;
    private final Viterbi viterbi = new Viterbi();

    ConvolutionalCodec(String puncturing, double rate, int maxBytes) {
        sent = puncturing.chars().map(c -> c - '0').toArray();
        // Survivors take longer to merge as redundancy shrinks: 48, 72 and 96 steps.
        overlapSteps = (int) Math.round(24 / (1 - rate));
        quantised = new short[2 * (8 * maxBytes + Trellis.MEMORY)];
    }

    @Override
    public void encode(byte[] data, int bytes, byte[] bits) {
        int register = 0;
        int at = 0;
        int phase = 0;
        for (int n = 0; n < 8 * bytes + Trellis.MEMORY; n++) {
            register = (register << 1) | (n < 8 * bytes ? BigEndian.bit(data, n) : 0);
            int outputs = Trellis.outputs(register);
            bits[at] = (byte) (outputs >> 1);
            at += sent[phase];
            bits[at] = (byte) (outputs & 1);
            at += sent[phase + 1];
            phase = phase + 2 == sent.length ? 0 : phase + 2;
        }
    }

    @Override
    public void decode(float[] soft, int codedBits, byte[] data, int bytes) {
        float scale = MEAN_SOFT / meanSize(soft, codedBits);
        int outputs = 2 * (8 * bytes + Trellis.MEMORY);
        for (int n = 0, at = 0, phase = 0; n < outputs; n++) {
            quantised[n] = sent[phase] == 0 ? 0 : quantise(scale * soft[at++]);
            phase = phase + 1 == sent.length ? 0 : phase + 1;
        }
        viterbi.decode(quantised, bytes, overlapSteps, data);
    }

    private static short quantise(float value) {
        return (short) Math.max(-Viterbi.MAX_SOFT, Math.min(Viterbi.MAX_SOFT, (int) value));
    }

    /** From every seventh value, which shares no period with the puncturing or the constellations. */
    private static float meanSize(float[] soft, int count) {
        float sum = Float.MIN_NORMAL;
        int taken = 0;
        for (int n = 0; n < count; n += 7, taken++) {
            sum += Math.abs(soft[n]);
        }
        return sum / taken;
    }
}
