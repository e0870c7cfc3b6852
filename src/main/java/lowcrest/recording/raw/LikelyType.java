package lowcrest.recording.raw;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.IntStream;
import lowcrest.recording.Datatype;
import lowcrest.recording.format.Codec;

/**
 * What raw bytes look like. It only ever advises: the type that counts is the one that was stated. A signal gathers about
 * zero, so the top byte of each number is small when read rightly, while a lower byte is spread evenly, with a mean size of 64.
 */
final class LikelyType {
    private static final int LEAST_BYTES = 512;

    private final byte[] bytes;

    LikelyType(byte[] bytes) {
        this.bytes = bytes;
    }

    Optional<Datatype> guess() {
        double even = meanSize(0);
        double odd = meanSize(1);
        if (bytes.length < LEAST_BYTES
                || IntStream.range(0, bytes.length)
                                .map(n -> bytes[n])
                                .distinct()
                                .count()
                        < 8) {
            return Optional.empty();
        } else if (!isAbsurdAs(Datatype.CF32)) {
            // A double with few digits is a zero and then a likely float.
            boolean shortDoubles = IntStream.range(0, bytes.length).allMatch(n -> n % 8 >= 4 || bytes[n] == 0);
            return Optional.of(shortDoubles ? Datatype.CF64 : Datatype.CF32);
        } else if (!isAbsurdAs(Datatype.CF64)) {
            return Optional.of(Datatype.CF64);
        } else if (even > 88 && odd > 88 && roughness(0x80) < 0.8 * roughness(0)) {
            return Optional.of(Datatype.CU8);
        } else if (odd > 0.1 && (odd < 0.1 * even || (Math.abs(even - 64) < 6 && odd < 44))) {
            return Optional.of(Datatype.CS16);
        }
        boolean alike = even < 1.5 * odd && odd < 1.5 * even;
        return alike && even < 40 && odd < 40 && roughness(0) < 0.8 * roughness(0x80)
                ? Optional.of(Datatype.CS8)
                : Optional.empty();
    }

    /** Whether over one number in fifty is a NaN, or of a size that no instrument gives. */
    boolean isAbsurdAs(Datatype type) {
        if (type.isInteger()) {
            return false;
        }
        int width = type.bits() / 8;
        float[] values = new float[bytes.length / width];
        new Codec(type).decode(ByteBuffer.wrap(bytes), 0, width, values, 0, values.length);
        int absurd = 0;
        int nonzero = 0;
        for (int n = 0; n < values.length; n++) {
            boolean stored = false;
            for (int b = 0; b < width - 1; b++) {
                stored |= bytes[n * width + b + (type.bigEndian() ? 1 : 0)] != 0;
            }
            float size = Math.abs(values[n]);
            nonzero += stored || size != 0 ? 1 : 0;
            absurd += (stored || size != 0) && !(size > 1e-25f && size < 1e12f) ? 1 : 0;
        }
        return 50 * absurd > nonzero;
    }

    private double meanSize(int first) {
        double sum = 0;
        for (int at = first; at < bytes.length; at += 2) {
            sum += Math.abs(bytes[at]);
        }
        return 2 * sum / Math.max(1, bytes.length);
    }

    /** The steps between successive 8-bit samples. The wrong signedness adds a leap at every crossing of zero. */
    private double roughness(int flip) {
        double sum = 0;
        for (int at = 2; at < bytes.length; at++) {
            sum += Math.abs((byte) (bytes[at] ^ flip) - (byte) (bytes[at - 2] ^ flip));
        }
        return sum;
    }
}
