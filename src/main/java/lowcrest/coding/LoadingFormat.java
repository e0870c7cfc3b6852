package lowcrest.coding;

import java.util.Arrays;
import lowcrest.coding.bits.BigEndian;

/**
 * A loading as bytes: log₂ of its groups (3 bits), a Rice parameter r (2), the first level (5), and then each level's step from
 * the last. Steps 0, −1, 1, −2, ... are numbered z = 0, 1, 2, 3, ..., and sent as ⌊z/2^r⌋ ones, a zero, and the low r bits of z.
 */
public final class LoadingFormat {
    private static final int GROUP_BITS = 3;
    private static final int RICE_BITS = 2;
    private static final int LEVEL_BITS = 5;
    private static final int HEAD_BITS = GROUP_BITS + RICE_BITS + LEVEL_BITS;

    private final int[] levels = new int[Loading.MAX_GROUPS];
    private int bit;

    public static int bytes(Loading loading) {
        return (HEAD_BITS + stepBits(loading, bestRice(loading)) + 7) / 8;
    }

    public void write(Loading loading, byte[] out) {
        int rice = bestRice(loading);
        Arrays.fill(out, 0, bytes(loading), (byte) 0);
        bit = 0;
        put(out, Integer.numberOfTrailingZeros(loading.groups()), GROUP_BITS);
        put(out, rice, RICE_BITS);
        put(out, loading.level(0), LEVEL_BITS);
        for (int group = 1; group < loading.groups(); group++) {
            int number = stepNumber(loading, group);
            for (int n = number >> rice; n > 0; n--) {
                put(out, 1, 1);
            }
            put(out, number & ((1 << rice) - 1), rice + 1);
        }
    }

    /** Returns the bytes that it took from the start of {@code length}, or 0 if they are malformed or load nothing. */
    public int read(byte[] bytes, int length, Loading loading) {
        bit = 0;
        int groups = 1 << take(bytes, length, GROUP_BITS);
        int rice = take(bytes, length, RICE_BITS);
        levels[0] = take(bytes, length, LEVEL_BITS);
        for (int group = 1; group < groups; group++) {
            int number = 0;
            while (take(bytes, length, 1) == 1) {
                number += 1 << rice;
            }
            number += take(bytes, length, rice);
            levels[group] = levels[group - 1] + ((number >> 1) ^ -(number & 1));
            if (levels[group] < 0 || levels[group] > Loading.MAX_LEVEL) {
                return 0;
            }
        }
        if (bit > 8 * length || groups > loading.subcarriers()) {
            return 0;
        }
        loading.set(levels, groups);
        return loading.bits(loading.subcarriers()) == 0 ? 0 : (bit + 7) / 8;
    }

    private static int bestRice(Loading loading) {
        int best = 0;
        for (int rice = 1; rice < 1 << RICE_BITS; rice++) {
            best = stepBits(loading, rice) < stepBits(loading, best) ? rice : best;
        }
        return best;
    }

    private static int stepBits(Loading loading, int rice) {
        int bits = 0;
        for (int group = 1; group < loading.groups(); group++) {
            bits += (stepNumber(loading, group) >> rice) + 1 + rice;
        }
        return bits;
    }

    private static int stepNumber(Loading loading, int group) {
        int step = loading.level(group) - loading.level(group - 1);
        return (step << 1) ^ (step >> 31);
    }

    private void put(byte[] out, int value, int width) {
        for (int n = width - 1; n >= 0; n--) {
            BigEndian.setBit(out, bit++, (value >> n) & 1);
        }
    }

    /** Zeros follow the end. */
    private int take(byte[] bytes, int length, int width) {
        int value = 0;
        for (int n = 0; n < width; n++, bit++) {
            value = (value << 1) | (bit < 8 * length ? BigEndian.bit(bytes, bit) : 0);
        }
        return value;
    }
}
