package lowcrest.radio.soapy;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.util.List;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.radio.Direction;
import lowcrest.radio.Retuner;
import lowcrest.recording.SampleFormat;

/** One direction's stream and the native memory for its calls, which return SoapySDR's counts and codes. */
final class SoapyStream {
    /**
     * How samples cross.
     *
     * @param fullScale where the converter's range ends within the layout's; 1/16 for twelve bits in sixteen
     */
    record Format(SampleFormat layout, float fullScale, int bits) {}

    /** Short, because a halt waits for the call that is under way. */
    private static final NativeLong WAIT_US = new NativeLong(40_000);

    private static final NativeLong NO_WAIT = new NativeLong(0);
    private static final float RAIL = 2047f / 2048;

    final SoapyDevice device;
    final int mtu;
    /** The most samples in a call. It divides a power-of-two MTU: a call across two buffers can lose samples. */
    final int piece;

    private final Direction direction;
    private final Pointer handle;
    private final Format format;
    private final Memory memory;
    private final byte[] bytes;
    private final Samples scaled;
    private final Memory buffers = new Memory(8);
    private final Memory flags = new Memory(4);
    private final Memory timeNs = new Memory(8);
    private final Memory channels = new Memory(8);
    private boolean active;

    SoapyStream(SoapyDevice device, Direction direction, Pointer handle, Format format) {
        this.device = device;
        this.direction = direction;
        this.handle = handle;
        this.format = format;
        mtu = (int) Math.max(1, Math.min(1 << 24, device.api.SoapySDRDevice_getStreamMTU(device.handle, handle)));
        piece = Math.min(Retuner.RUN, mtu);
        memory = new Memory((long) piece * format.layout().sampleBytes());
        bytes = new byte[(int) memory.size()];
        scaled = new Samples(piece);
        buffers.setPointer(0, memory);
    }

    void activate() {
        device.prepare(direction);
        active = true;
        device.check(device.api.SoapySDRDevice_activateStream(device.handle, handle, 0, 0, 0));
    }

    /** Returns 0 if all is well. */
    int deactivate() {
        if (!active) {
            return 0;
        }
        active = false;
        int status = device.api.SoapySDRDevice_deactivateStream(device.handle, handle, 0, 0);
        device.rest(direction);
        return status;
    }

    /** Lowers a transmitter's gain ahead of a stop that may be slow. */
    void rest() {
        device.rest(direction);
    }

    int read(Samples out) {
        flags.setInt(0, 0);
        int count =
                SoapyStreaming.SoapySDRDevice_readStream(device.handle, handle, buffers, piece, flags, timeNs, WAIT_US);
        if (count > 0) {
            memory.read(0, bytes, 0, count * format.layout().sampleBytes());
            format.layout().decode(bytes, count, out);
            Arithmetic.scale(out, 0, 1 / format.fullScale(), out, 0, count);
        }
        return count;
    }

    /** Samples are clamped first: some modules wrap around. */
    int write(Samples samples, int from, int count, int flagBits) {
        Arithmetic.scale(samples, from, format.fullScale(), scaled, 0, count);
        float top = RAIL * format.fullScale();
        for (int n = Arithmetic.firstAbove(scaled, 0, count, top * top); n < count; n++) {
            scaled.re[n] = Math.max(-format.fullScale(), Math.min(top, scaled.re[n]));
            scaled.im[n] = Math.max(-format.fullScale(), Math.min(top, scaled.im[n]));
        }
        format.layout().encode(scaled, 0, count, bytes);
        memory.write(0, bytes, 0, count * format.layout().sampleBytes());
        flags.setInt(0, flagBits);
        return SoapyStreaming.SoapySDRDevice_writeStream(device.handle, handle, buffers, count, flags, 0, WAIT_US);
    }

    int status() {
        flags.setInt(0, 0);
        return SoapyStreaming.SoapySDRDevice_readStreamStatus(device.handle, handle, channels, flags, timeNs, NO_WAIT);
    }

    void close() {
        deactivate();
        device.api.SoapySDRDevice_closeStream(device.handle, handle);
        List.of(memory, buffers, flags, timeNs, channels).forEach(Memory::close);
    }
}
