package lowcrest.coding.convolutional;

import lowcrest.coding.bits.Bits;
import lowcrest.coding.bits.CodeDefinition;
import lowcrest.coding.bits.Codec;

/** Which of the mother code's outputs A0 B0 A1 B1 ... are sent, as a pattern that repeats and has at most one gap. */
public final class Puncturing implements CodeDefinition {
    private final String pattern;
    private final int period;

    /** How many of the first n outputs are sent, for n up to a period and eight. */
    private final int[] sentBefore;

    /** For each phase and each eight outputs, those that are sent, one to a byte. */
    private final long[] survivors;

    public Puncturing(String pattern) {
        this.pattern = pattern;
        period = pattern.length();
        sentBefore = new int[period + 9];
        for (int n = 1; n < sentBefore.length; n++) {
            sentBefore[n] = sentBefore[n - 1] + (sends(n - 1) ? 1 : 0);
        }
        survivors = new long[period << 8];
        for (int n = 0; n < survivors.length; n++) {
            for (int k = 7; k >= 0; k--) {
                survivors[n] = sends((n >> 8) + k) ? (survivors[n] << 8) | ((n >> (7 - k)) & 1) : survivors[n];
            }
        }
    }

    @Override
    public int codedBits(int bytes) {
        return sentOf(2 * (8 * bytes + Trellis.MEMORY));
    }

    @Override
    public Codec newCodec(int maxBytes) {
        return new ConvolutionalCodec(this, maxBytes);
    }

    @Override
    public double rate() {
        return period / 2.0 / sentBefore[period];
    }

    boolean sendsAll() {
        return sentBefore[period] == period;
    }

    boolean sends(int output) {
        return pattern.charAt(output % period) == '1';
    }

    public int sentOf(int outputs) {
        return outputs / period * sentBefore[period] + sentBefore[outputs % period];
    }

    /** Writes eight bytes, and returns how many of them are the bits sent of {@code outputs}, whose first is highest. */
    int sendEight(int outputs, int phase, byte[] bits, int at) {
        Bits.setEight(bits, at, survivors[(phase << 8) | outputs]);
        return sentBefore[phase + 8] - sentBefore[phase];
    }

    int phaseAfterEight(int phase) {
        int next = phase + 8 % period;
        return next < period ? next : next - period;
    }

    /** Puts zeros in the gaps, a period at a time. Both arrays need room for eight more values. */
    void restore(byte[] sent, int outputs, byte[] restored) {
        int gapStart = 8 * pattern.indexOf('0');
        int gapEnd = 8 * (pattern.lastIndexOf('0') + 1);
        long before = (1L << gapStart) - 1;
        int sentPerPeriod = sentBefore[period];
        for (int n = 0, from = 0; n < outputs; n += period, from += sentPerPeriod) {
            long values = Bits.eight(sent, from);
            Bits.setEight(restored, n, (values & before) | (values >>> gapStart << gapEnd));
        }
    }
}
