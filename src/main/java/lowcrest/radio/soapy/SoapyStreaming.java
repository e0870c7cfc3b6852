package lowcrest.radio.soapy;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;

/** SoapySDR's streaming calls, mapped directly: through an interface, every call would allocate. */
final class SoapyStreaming {
    static final int TIMEOUT = -1;
    static final int CORRUPTION = -3;
    static final int OVERFLOW = -4;
    static final int NOT_SUPPORTED = -5;
    static final int TIME_ERROR = -6;
    static final int UNDERFLOW = -7;
    static final int END_BURST = 2;

    private SoapyStreaming() {}

    static native int SoapySDRDevice_readStream(
            Pointer device,
            Pointer stream,
            Pointer buffers,
            long count,
            Pointer flags,
            Pointer timeNs,
            NativeLong timeoutUs);

    static native int SoapySDRDevice_writeStream(
            Pointer device,
            Pointer stream,
            Pointer buffers,
            long count,
            Pointer flags,
            long timeNs,
            NativeLong timeoutUs);

    static native int SoapySDRDevice_readStreamStatus(
            Pointer device, Pointer stream, Pointer channelMask, Pointer flags, Pointer timeNs, NativeLong timeoutUs);
}
