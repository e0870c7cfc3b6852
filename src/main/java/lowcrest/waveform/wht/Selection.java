package lowcrest.waveform.wht;

import lowcrest.coding.bits.BigEndian;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * How a member of the family chooses its matrices. In a frame's parameters:
 *
 * <pre>
 *   U (1) | 2·log₂ oversample, plus 1 for rows (1) | limit in thousandths of a decibel (2)
 * </pre>
 *
 * @param matrices U
 * @param oversample the rate at which peaks are compared: 4 sees what the amplifier will, and 1 is the paper's
 * @param limitDb the search stops at the first PAPR under this; at 0 it never stops early
 */
public record Selection(int matrices, Permute permute, int oversample, double limitDb) {
    static final int BYTES = 4;
    private static final double MAX_LIMIT_DB = 40;

    public Selection {
        if (matrices < 1 || matrices > HadamardSet.MAX_MATRICES) {
            throw new BadInput("u must be a whole number from 1 to " + HadamardSet.MAX_MATRICES);
        } else if (Integer.bitCount(oversample) != 1 || oversample > 8 || oversample < 1) {
            throw new BadInput("a selection's oversample must be 1, 2, 4 or 8");
        } else if (!(limitDb >= 0 && limitDb <= MAX_LIMIT_DB)) {
            throw new BadInput(
                    "limit is a PAPR from 0 (a full search) to " + (int) MAX_LIMIT_DB + " dB, got " + limitDb);
        }
    }

    /** Returns its four bytes as one number. */
    int code() {
        int flags = 2 * Integer.numberOfTrailingZeros(oversample) + (permute == Permute.ROWS ? 1 : 0);
        return matrices << 24 | flags << 16 | (int) Math.round(1000 * limitDb);
    }

    /** Null if the bytes are not a selection. */
    static @Nullable Selection read(byte[] bytes) {
        int flags = bytes[1] & 0xFF;
        double limitDb = BigEndian.read(bytes, 2, 2) / 1000.0;
        if (bytes[0] < 1 || bytes[0] > HadamardSet.MAX_MATRICES || flags > 7 || limitDb > MAX_LIMIT_DB) {
            return null;
        }
        return new Selection(bytes[0], flags % 2 == 1 ? Permute.ROWS : Permute.COLUMNS, 1 << (flags / 2), limitDb);
    }
}
