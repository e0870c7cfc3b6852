package lowcrest.recording;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Map;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import org.jspecify.annotations.Nullable;

/** The sample types that radios use, with quick loops for each: I then Q, little-endian, scaled as {@link Datatype} says. */
public enum SampleFormat {
    CF32(8),
    CS16(4),
    CS8(2),
    CU8(2);

    private static final Map<Datatype, SampleFormat> BY_TYPE =
            Map.of(Datatype.CF32, CF32, Datatype.CS16, CS16, Datatype.CS8, CS8, Datatype.CU8, CU8);
    private static final VarHandle FLOATS =
            MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle SHORTS =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

    private final int sampleBytes;

    SampleFormat(int sampleBytes) {
        this.sampleBytes = sampleBytes;
    }

    /** Null for a type that has no quick loop. */
    public static @Nullable SampleFormat of(Datatype type) {
        return BY_TYPE.get(type);
    }

    public int sampleBytes() {
        return sampleBytes;
    }

    /** Takes {@code count} samples from the start of {@code bytes}. */
    public void decode(byte[] bytes, int count, Samples out) {
        decode(bytes, count, out, 0);
    }

    /** Takes them from the start of {@code bytes}, and puts them into {@code out} from index {@code to}. */
    public void decode(byte[] bytes, int count, Samples out, int to) {
        int done =
                isVector() ? VectorEightBits.decode(bytes, count, toUnsigned(), unsignedZero(), out.re, out.im, to) : 0;
        decodeRail(bytes, done * sampleBytes, out.re, to + done, count - done);
        decodeRail(bytes, done * sampleBytes + sampleBytes / 2, out.im, to + done, count - done);
    }

    /** Puts samples at the start of {@code bytes}, rounding and clamping integers. */
    public void encode(Samples samples, int from, int count, byte[] bytes) {
        int done = isVector()
                ? VectorEightBits.encode(samples.re, samples.im, from, count, toUnsigned(), unsignedZero(), bytes)
                : 0;
        encodeRail(samples.re, from + done, count - done, bytes, done * sampleBytes);
        encodeRail(samples.im, from + done, count - done, bytes, done * sampleBytes + sampleBytes / 2);
    }

    private boolean isVector() {
        return Simd.ENABLED && sampleBytes == 2;
    }

    private int toUnsigned() {
        return this == CU8 ? 0 : 0x8080;
    }

    private float unsignedZero() {
        return this == CU8 ? 127.5f : 128;
    }

    private void decodeRail(byte[] bytes, int at, float[] rail, int to, int count) {
        if (this == CF32) {
            for (int n = 0; n < count; n++) {
                rail[to + n] = (float) FLOATS.get(bytes, at + 8 * n);
            }
        } else if (this == CS16) {
            for (int n = 0; n < count; n++) {
                rail[to + n] = (short) SHORTS.get(bytes, at + 4 * n) * (1f / 32768);
            }
        } else {
            // Flipping the top bit turns unsigned into signed, half a count low.
            int flip = this == CU8 ? -128 : 0;
            float bias = this == CU8 ? 0.5f : 0;
            for (int n = 0; n < count; n++) {
                rail[to + n] = ((bytes[at + 2 * n] ^ flip) + bias) * (1f / 128);
            }
        }
    }

    /** Values are raised until they are positive, where a cast rounds down. */
    private void encodeRail(float[] rail, int from, int count, byte[] bytes, int at) {
        if (this == CF32) {
            for (int n = 0; n < count; n++) {
                FLOATS.set(bytes, at + 8 * n, rail[from + n]);
            }
        } else if (this == CS16) {
            for (int n = 0; n < count; n++) {
                int raised = (int) (rail[from + n] * 32768 + 32768.5f);
                SHORTS.set(bytes, at + 4 * n, (short) (Math.max(0, Math.min(65535, raised)) - 32768));
            }
        } else {
            int flip = this == CU8 ? 0 : 128;
            float bias = this == CU8 ? 128 : 128.5f;
            for (int n = 0; n < count; n++) {
                int raised = (int) (rail[from + n] * 128 + bias);
                bytes[at + 2 * n] = (byte) (Math.max(0, Math.min(255, raised)) ^ flip);
            }
        }
    }
}
