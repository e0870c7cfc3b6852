package lowcrest.recording;

import java.nio.ByteBuffer;
import lowcrest.dsp.Samples;

/** How complex samples are stored: I then Q, little-endian. Integers are scaled so that their range is ±1. */
public enum SampleFormat {
    CF32("cf32_le", 8),
    CS16("ci16_le", 4),
    CS8("ci8", 2),
    CU8("cu8", 2);

    private final String datatype;
    private final int sampleBytes;

    SampleFormat(String datatype, int sampleBytes) {
        this.datatype = datatype;
        this.sampleBytes = sampleBytes;
    }

    /** Its name in SigMF. */
    public String datatype() {
        return datatype;
    }

    public int sampleBytes() {
        return sampleBytes;
    }

    /** Takes {@code count} samples from the start of a little-endian buffer. */
    public void decode(ByteBuffer bytes, int count, Samples out) {
        for (int n = 0; n < count; n++) {
            out.re[n] = get(bytes, 2 * n);
            out.im[n] = get(bytes, 2 * n + 1);
        }
    }

    /** Puts samples at the start of a little-endian buffer, rounding and clamping integers. */
    public void encode(Samples samples, int from, int count, ByteBuffer bytes) {
        for (int n = 0; n < count; n++) {
            put(bytes, 2 * n, samples.re[from + n]);
            put(bytes, 2 * n + 1, samples.im[from + n]);
        }
    }

    private float get(ByteBuffer bytes, int index) {
        if (this == CF32) {
            return bytes.getFloat(4 * index);
        } else if (this == CS16) {
            return bytes.getShort(2 * index) / 32768f;
        }
        return (this == CS8 ? bytes.get(index) : (bytes.get(index) & 0xFF) - 127.5f) / 128;
    }

    private void put(ByteBuffer bytes, int index, float value) {
        if (this == CF32) {
            bytes.putFloat(4 * index, value);
        } else if (this == CS16) {
            bytes.putShort(2 * index, (short) Math.max(-32768, Math.min(32767, Math.round(value * 32768))));
        } else if (this == CS8) {
            bytes.put(index, (byte) Math.max(-128, Math.min(127, Math.round(value * 128))));
        } else {
            bytes.put(index, (byte) Math.max(0, Math.min(255, Math.round(value * 128 + 127.5f))));
        }
    }
}
