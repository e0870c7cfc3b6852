package lowcrest.waveform.spread;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.wavelet.Spreading;
import lowcrest.coding.wavelet.WaveletMatrix;
import lowcrest.fault.BadInput;
import lowcrest.waveform.WaveformSettings;
import org.jspecify.annotations.Nullable;

/**
 * The three uses of a wavelet matrix, and their parameters on the air. Byte 0 is 16·log₂ rows + log₂ length. Byte 1 is a
 * signature's user, or a code's 2·log₂ stride plus 1 for MAP. Byte 2 is the id of the waveform under a code.
 */
public enum Family {
    /** Spread-response precoding: every row, at rate 1. */
    RESPONSE(1, Family.MOST_ROWS, 4096),
    /** Spread signatures: one row for each user. */
    SIGNATURE(2, Family.MOST_ROWS, 4096),
    /** Wavelet channel coding: every row, at rates down to 1/4, over any waveform. */
    CODE(3, 4, 256);

    /** No profile has fewer subcarriers. */
    static final int MOST_ROWS = 32;

    /** What no parameters mean: 2x128, user 0 or rate 1 with MMSE, over OFDM. */
    static final int USUAL = 0x17_00_00;

    private static final int MOST_BYTES = 3;

    private static final int MOST_STRIDE = 4;

    final int bytes;
    private final int mostRows;
    private final int mostLength;

    Family(int bytes, int mostRows, int mostLength) {
        this.bytes = bytes;
        this.mostRows = mostRows;
        this.mostLength = mostLength;
    }

    /** The three bytes as one number. */
    static int format(WaveletMatrix matrix, int detail, int carrierId) {
        int shape = 16 * Integer.numberOfTrailingZeros(matrix.rows()) + Integer.numberOfTrailingZeros(matrix.length());
        return shape << 16 | detail << 8 | carrierId;
    }

    /** The format that this family's bytes name. */
    int read(byte[] parameters) {
        return (int) BigEndian.read(parameters, 0, bytes) << unsentBits();
    }

    void write(int format, byte[] parameters) {
        BigEndian.write(parameters, 0, bytes, format >> unsentBits());
    }

    private int unsentBits() {
        return Byte.SIZE * (MOST_BYTES - bytes);
    }

    static int carrierId(int format) {
        return format & 0xFF;
    }

    /** Null if the format names none. */
    @Nullable
    Spreading spreading(int format) {
        int rows = 1 << (format >> 20);
        int length = 1 << (format >> 16 & 15);
        int detail = format >> 8 & 0xFF;
        if (!allows(rows, length)) {
            return null;
        }
        WaveletMatrix matrix = new WaveletMatrix(rows, length, /* mixed= */ this != CODE);
        return switch (this) {
            case RESPONSE -> Spreading.of(matrix, 1);
            case SIGNATURE -> detail < rows ? new Spreading(matrix, 1, detail) : null;
            case CODE ->
                detail / 2 <= Integer.numberOfTrailingZeros(MOST_STRIDE)
                        ? Spreading.of(matrix, 1 << (detail / 2))
                        : null;
        };
    }

    boolean isMap(int format) {
        return this == CODE && (format >> 8 & 1) == 1;
    }

    /** From the setting {@code matrix=2x128}. */
    WaveletMatrix matrix(WaveformSettings settings, int usualRows) {
        String text = settings.word("matrix", usualRows + "x" + 64 * usualRows);
        Matcher sizes = Pattern.compile("(\\d{1,5})[x×](\\d{1,5})").matcher(text);
        if (!sizes.matches() || !allows(Integer.parseInt(sizes.group(1)), Integer.parseInt(sizes.group(2)))) {
            throw new BadInput("matrix must be ROWSxLENGTH, both powers of two, with 2 to " + mostRows
                    + " rows and a length from " + (this == CODE ? "4 times " : "") + "that to " + mostLength
                    + ", as in 2x128; got '" + text + "'");
        }
        return new WaveletMatrix(Integer.parseInt(sizes.group(1)), Integer.parseInt(sizes.group(2)));
    }

    /** A code's rows are long enough to leave no gap at its lowest rate. */
    private boolean allows(int rows, int length) {
        return WaveletMatrix.exists(rows, length)
                && rows <= mostRows
                && length <= mostLength
                && (this != CODE || length >= MOST_STRIDE * rows);
    }
}
