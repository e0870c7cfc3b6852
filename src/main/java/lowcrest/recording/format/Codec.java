package lowcrest.recording.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;

/** Turns stored numbers of any {@link Datatype} into samples, and back. */
public final class Codec {
    private static final long MARGIN = 1L << 33;

    private final Datatype type;
    private final int width;
    private final ByteOrder order;
    private final double scale;
    private final double zero;
    private final float lowest;
    private final float highest;

    public Codec(Datatype type) {
        this.type = type;
        width = type.bits() / 8;
        order = type.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        scale = type.fullScale();
        zero = type.zero();
        lowest = type.lowest();
        // The largest 32-bit count is 1.0 as a float, which would not fit.
        highest = Math.min(type.highest(), Math.nextDown(1f));
    }

    /** Takes one rail: {@code count} numbers, {@code stride} bytes apart from byte {@code first}. */
    public void decode(ByteBuffer bytes, int first, int stride, float[] rail, int at, int count) {
        bytes.order(order);
        if (type.isInteger()) {
            long mask = type.kind() == Datatype.Kind.SIGNED ? -1 : (1L << type.bits()) - 1;
            double unit = 1 / scale;
            for (int n = 0; n < count; n++) {
                rail[at + n] = (float) (((double) (integer(bytes, first + n * stride) & mask) - zero) * unit);
            }
        } else {
            for (int n = 0; n < count; n++) {
                int index = first + n * stride;
                rail[at + n] = width == 4 ? bytes.getFloat(index) : (float) bytes.getDouble(index);
            }
        }
    }

    /** Appends samples, and returns how many were clamped. NaN counts as clamped, and is stored as zero. */
    public int encode(Samples samples, int from, int count, ByteBuffer bytes) {
        bytes.order(order);
        int first = bytes.position();
        bytes.position(first + count * 2 * width);
        if (!type.isInteger()) {
            putFloats(samples.re, from, count, bytes, first);
            putFloats(samples.im, from, count, bytes, first + width);
            return 0;
        }
        int clipped = 0;
        for (int n = 0; n < count; n++) {
            float i = samples.re[from + n];
            float q = samples.im[from + n];
            if (!(i >= lowest && i <= highest && q >= lowest && q <= highest)) {
                clipped += clips(i) || clips(q) ? 1 : 0;
                i = clamped(i);
                q = clamped(q);
            }
            put(rounded(i), bytes, first + 2 * n * width);
            put(rounded(q), bytes, first + (2 * n + 1) * width);
        }
        return clipped;
    }

    private void putFloats(float[] rail, int from, int count, ByteBuffer bytes, int first) {
        for (int n = 0; n < count; n++) {
            if (width == 4) {
                bytes.putFloat(first + 8 * n, rail[from + n]);
            } else {
                bytes.putDouble(first + 16 * n, rail[from + n]);
            }
        }
    }

    /** Whether clamping changes the count that is stored. */
    private boolean clips(float value) {
        return !(Math.abs(value) < 2) || rounded(value) != rounded(clamped(value));
    }

    private float clamped(float value) {
        return Float.isNaN(value) ? 0 : Math.max(lowest, Math.min(highest, value));
    }

    /** The margin makes the number positive, where a cast rounds down. Ties go the way that turns cs8 and cu8 into each other by their top bit. */
    private long rounded(float value) {
        double exact = value * scale + zero;
        return type.kind() == Datatype.Kind.CENTRED
                ? (long) (exact + MARGIN + 0.5) - MARGIN
                : MARGIN - (long) (MARGIN - exact + 0.5);
    }

    private int integer(ByteBuffer bytes, int index) {
        return switch (width) {
            case 1 -> bytes.get(index);
            case 2 -> bytes.getShort(index);
            case 3 ->
                type.bigEndian()
                        ? (bytes.get(index) << 16) | (bytes.getShort(index + 1) & 0xFFFF)
                        : (bytes.get(index + 2) << 16) | (bytes.getShort(index) & 0xFFFF);
            default -> bytes.getInt(index);
        };
    }

    private void put(long count, ByteBuffer bytes, int index) {
        switch (width) {
            case 1 -> bytes.put(index, (byte) count);
            case 2 -> bytes.putShort(index, (short) count);
            case 3 -> {
                bytes.put(index + (type.bigEndian() ? 0 : 2), (byte) (count >> 16));
                bytes.putShort(index + (type.bigEndian() ? 1 : 0), (short) count);
            }
            default -> bytes.putInt(index, (int) count);
        }
    }
}
