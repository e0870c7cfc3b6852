package lowcrest.coding.ldpc;

import java.util.Arrays;
import lowcrest.coding.bits.Bits;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Quantiser;
import lowcrest.coding.bits.SoftSizes;

/** A payload as a run of LDPC codewords, each sent as its data bits and then its parity. */
public final class LdpcCodec implements Codec {
    /** Under two messages, so that two checks can overrule any input. */
    private static final int MAX_INPUT = 48;

    /** Added to the size of every bit of a codeword that met its checks. */
    private static final float SURE = 30;

    private final LdpcPlan plan;
    private final LdpcEncoder encoder = new LdpcEncoder();
    private final LdpcDecoder decoder = new LdpcDecoder();
    private final SoftSizes sizes = new SoftSizes();
    private final byte[] word = new byte[LdpcMatrix.COLUMNS * LdpcMatrix.LANES];
    private final byte[] dataBits;
    private final byte[] parityBits;
    private final boolean[] passed;
    private float scale = 1;

    public LdpcCodec(LdpcPlan plan, int maxBytes) {
        this.plan = plan;
        dataBits = new byte[8 * maxBytes];
        parityBits = new byte[plan.parityBits(maxBytes)];
        passed = new boolean[plan.codewords(maxBytes) + 1];
    }

    @Override
    public void encode(byte[] data, int bytes, byte[] bits) {
        LdpcMatrix matrix = LdpcMatrix.of(plan.layers(), plan.length(bytes));
        int parityStart = matrix.dataColumns * matrix.size;
        int codewords = plan.codewords(bytes);
        int allParity = plan.parityBits(bytes);
        Bits.unpack(data, bytes, dataBits);
        for (int n = 0, dataAt = 0, parityAt = 0; n < codewords; n++) {
            int dataCount = LdpcPlan.before(n + 1, codewords, 8 * bytes) - dataAt;
            int parityCount = LdpcPlan.before(n + 1, codewords, allParity) - parityAt;
            System.arraycopy(dataBits, dataAt, word, 0, dataCount);
            Arrays.fill(word, dataCount, parityStart, (byte) 0);
            encoder.encode(matrix, word);
            System.arraycopy(word, 0, bits, dataAt + parityAt, dataCount);
            System.arraycopy(word, parityStart, bits, dataAt + parityAt + dataCount, parityCount);
            dataAt += dataCount;
            parityAt += parityCount;
        }
    }

    @Override
    public void decode(float[] soft, int codedBits, byte[] data, int bytes) {
        LdpcMatrix matrix = LdpcMatrix.of(plan.layers(), plan.length(bytes));
        int parityStart = matrix.dataColumns * matrix.size;
        int codewords = plan.codewords(bytes);
        int allParity = plan.parityBits(bytes);

        scale = MinSum.STEPS * correction(soft, codedBits);
        for (int n = 0, dataAt = 0, parityAt = 0; n < codewords; n++) {
            int dataCount = LdpcPlan.before(n + 1, codewords, 8 * bytes) - dataAt;
            int parityCount = LdpcPlan.before(n + 1, codewords, allParity) - parityAt;
            Quantiser.toBytes(soft, dataAt + parityAt, dataCount, scale, MAX_INPUT, word, 0);
            Arrays.fill(word, dataCount, parityStart, MinSum.MAX_BELIEF);
            Quantiser.toBytes(soft, dataAt + parityAt + dataCount, parityCount, scale, MAX_INPUT, word, parityStart);
            Arrays.fill(word, parityStart + parityCount, LdpcMatrix.COLUMNS * matrix.size, (byte) 0);
            passed[n] = decoder.decode(matrix, word);

            System.arraycopy(word, 0, dataBits, dataAt, dataCount);
            System.arraycopy(word, parityStart, parityBits, parityAt, parityCount);
            dataAt += dataCount;
            parityAt += parityCount;
        }

        Bits.packSigns(dataBits, bytes, data, 0);
    }

    /**
     * Soft bits that could be true near the code's threshold are taken at their word. If even the weak ones are far surer than
     * that, or the middle ones far more timid, all are scaled to where the decoder's narrow range serves them.
     */
    private float correction(float[] soft, int codedBits) {
        sizes.sample(soft, codedBits);
        float rate = (float) plan.rate();
        float raised = Math.max(1, (10 * rate - 2.5f) / sizes.quantile(0.5));
        return Math.min(raised, 5 * rate / sizes.quantile(0.6 * (1 - rate)));
    }

    @Override
    public boolean beliefs(float[] soft, int bytes, float[] beliefs) {
        int codewords = plan.codewords(bytes);
        int allParity = plan.parityBits(bytes);
        for (int n = 0, dataAt = 0, parityAt = 0; n < codewords; n++) {
            int dataCount = LdpcPlan.before(n + 1, codewords, 8 * bytes) - dataAt;
            int parityCount = LdpcPlan.before(n + 1, codewords, allParity) - parityAt;
            believe(passed[n], dataBits, dataAt, dataCount, soft, dataAt + parityAt, beliefs);
            believe(passed[n], parityBits, parityAt, parityCount, soft, dataAt + parityAt + dataCount, beliefs);
            dataAt += dataCount;
            parityAt += parityCount;
        }
        return true;
    }

    /** What the checks said is added to the input as it came, so that a strong input keeps its size. */
    private void believe(boolean sure, byte[] decoded, int from, int count, float[] soft, int at, float[] beliefs) {
        if (sure) {
            float margin = SURE * Math.max(1, MinSum.STEPS / scale);
            for (int n = 0; n < count; n++) {
                beliefs[at + n] = ((decoded[from + n] >> 31) | 1) * (Math.abs(soft[at + n]) + margin);
            }
        } else {
            float step = 1 / scale;
            Quantiser.toBytes(soft, at, count, scale, MAX_INPUT, word, 0);
            for (int n = 0; n < count; n++) {
                beliefs[at + n] = soft[at + n] + (decoded[from + n] - word[n]) * step;
            }
        }
    }
}
