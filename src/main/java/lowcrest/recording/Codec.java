package lowcrest.recording;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import lowcrest.dsp.Samples;

/** Turns stored numbers of any {@link Datatype} into samples, and back. */
final class Codec {
    private final Datatype type;
    private final int width;
    private final ByteOrder order;
    private final double scale;
    private final double zero;
    private final double least;
    private final double most;

    Codec(Datatype type) {
        this.type = type;
        width = type.bits() / 8;
        order = type.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        scale = type.fullScale();
        zero = type.zero();
        least = type.leastCount();
        most = type.mostCount();
    }

    /** Takes one rail: {@code count} numbers, {@code stride} bytes apart from byte {@code first}. */
    void decode(ByteBuffer bytes, int first, int stride, float[] rail, int at, int count) {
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
    int encode(Samples samples, int from, int count, ByteBuffer bytes) {
        bytes.order(order);
        int clipped = 0;
        for (int n = from; n < from + count; n++) {
            boolean iFits = put(samples.re[n], bytes);
            boolean qFits = put(samples.im[n], bytes);
            clipped += iFits && qFits ? 0 : 1;
        }
        return clipped;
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

    private boolean put(float value, ByteBuffer bytes) {
        if (!type.isInteger()) {
            if (width == 4) {
                bytes.putFloat(value);
            } else {
                bytes.putDouble(value);
            }
            return true;
        }
        double exact = (Float.isNaN(value) ? 0 : value) * scale + zero;
        // Ties go these ways so that cs8 and cu8 turn into each other by their top bit alone.
        double rounded = type.kind() == Datatype.Kind.CENTRED ? Math.floor(exact + 0.5) : Math.ceil(exact - 0.5);
        long stored = (long) (rounded < least ? least : rounded > most ? most : rounded);
        switch (width) {
            case 1 -> bytes.put((byte) stored);
            case 2 -> bytes.putShort((short) stored);
            case 3 -> {
                for (int n = 0; n < 3; n++) {
                    bytes.put((byte) (stored >> (8 * (type.bigEndian() ? 2 - n : n))));
                }
            }
            default -> bytes.putInt((int) stored);
        }
        return rounded >= least && rounded <= most && !Float.isNaN(value);
    }
}
