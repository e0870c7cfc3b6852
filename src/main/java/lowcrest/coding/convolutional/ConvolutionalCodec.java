package lowcrest.coding.convolutional;

import java.util.stream.IntStream;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Quantiser;
import lowcrest.coding.bits.SoftSizes;
import org.jspecify.annotations.Nullable;

/** The K = 7 code (133, 171), ended in the zero state and punctured. */
public final class ConvolutionalCodec implements Codec {
    /** Soft bits are scaled to this median size: fine steps for the faded ones, and headroom of four for the strong. */
    private static final float MEDIAN_SOFT = Trellis.MAX_SOFT / 4f;

    /** The eight outputs of four steps, first highest, for the ten newest input bits. */
    private static final int[] OUTPUTS = IntStream.range(0, 1 << (Trellis.MEMORY + 4))
            .map(bits -> IntStream.range(0, 4)
                    .map(n -> Trellis.outputs(bits >> n) << (2 * n))
                    .sum())
            .toArray();

    private final Puncturing puncturing;
    private final int maxBytes;
    private final SoftSizes sizes = new SoftSizes();
    private byte[] sent = new byte[0];
    private byte[] outputs = new byte[0];
    private @Nullable Viterbi viterbi;

    public ConvolutionalCodec(Puncturing puncturing, int maxBytes) {
        this.puncturing = puncturing;
        this.maxBytes = maxBytes;
    }

    @Override
    public void encode(byte[] data, int bytes, byte[] bits) {
        int register = 0;
        int at = 0;
        int phase = 0;
        for (int n = 0; n < bytes; n++) {
            register = (register << 8) | (data[n] & 0xFF);
            for (int shift = 4; shift >= 0; shift -= 4) {
                at += puncturing.sendEight(OUTPUTS[(register >> shift) & (OUTPUTS.length - 1)], phase, bits, at);
                phase = puncturing.phaseAfterEight(phase);
            }
        }
        for (int n = 0; n < 2 * Trellis.MEMORY; n++) {
            if (puncturing.sends(phase + n)) {
                bits[at++] = (byte) ((Trellis.outputs(register << (n / 2 + 1)) >> (~n & 1)) & 1);
            }
        }
    }

    @Override
    public void decode(float[] soft, int codedBits, byte[] data, int bytes) {
        if (viterbi == null) {
            // Survivors take longer to merge as redundancy shrinks: 48, 72 and 96 steps.
            viterbi = new Viterbi(maxBytes, (int) Math.round(24 / (1 - puncturing.rate())));
            sent = new byte[16 * (maxBytes + 2)];
            outputs = puncturing.sendsAll() ? sent : new byte[sent.length];
        }
        sizes.sample(soft, codedBits);
        Quantiser.toBytes(soft, 0, codedBits, MEDIAN_SOFT / sizes.quantile(0.5), Trellis.MAX_SOFT, sent, 0);
        if (!puncturing.sendsAll()) {
            puncturing.restore(sent, 2 * (8 * bytes + Trellis.MEMORY), outputs);
        }
        viterbi.decode(outputs, bytes, data);
    }
}
