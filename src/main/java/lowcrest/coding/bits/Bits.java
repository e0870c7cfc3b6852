package lowcrest.coding.bits;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Bits held one to a byte, handled eight at a time. */
public final class Bits {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    public static final long LOWEST = 0x0101010101010101L;

    /** Multiplying by this moves bit 7 − k of a byte to the top of byte k, and the bottom of byte k to bit 63 − k. */
    private static final long SPREAD = 0x8040201008040201L;

    private Bits() {}

    /** Eight bytes, the first lowest. */
    public static long eight(byte[] bits, int at) {
        return (long) LONGS.get(bits, at);
    }

    public static void setEight(byte[] bits, int at, long eight) {
        LONGS.set(bits, at, eight);
    }

    /** The bits of a byte, most significant first. */
    static long spread(int value) {
        return (((value & 0xFF) * SPREAD) >>> 7) & LOWEST;
    }

    public static void unpack(byte[] data, int bytes, byte[] bits) {
        for (int n = 0; n < bytes; n++) {
            setEight(bits, 8 * n, spread(data[n]));
        }
    }

    /** A negative value is a 1. */
    public static void packSigns(byte[] values, int bytes, byte[] data, int at) {
        for (int n = 0; n < bytes; n++) {
            data[at + n] = (byte) ((((eight(values, 8 * n) >>> 7) & LOWEST) * SPREAD) >>> 56);
        }
    }

    public static int countNegative(byte[] values, int count) {
        int negative = 0;
        int n = 0;
        for (; n + 8 <= count; n += 8) {
            negative += Long.bitCount((eight(values, n) >>> 7) & LOWEST);
        }
        for (; n < count; n++) {
            negative += values[n] >>> 31;
        }
        return negative;
    }
}
