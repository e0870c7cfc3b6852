package lowcrest.radio.soapy;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.DoubleByReference;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/** SoapySDR's control calls, on a 64-bit system. A C {@code bool} is a byte. Streaming is in {@link SoapyStreaming}. */
interface SoapyApi extends Library {
    /** A SoapySDRRange, returned by value. */
    @Structure.FieldOrder({"minimum", "maximum", "step"})
    final class RangeValue extends Structure implements Structure.ByValue {
        public double minimum;
        public double maximum;
        public double step;
    }

    /** A SoapySDRKwargs, returned by value. */
    @Structure.FieldOrder({"size", "keys", "values"})
    final class KwargsValue extends Structure implements Structure.ByValue {
        public long size;
        public @Nullable Pointer keys;
        public @Nullable Pointer values;
    }

    interface LogHandler extends Callback {
        void invoke(int level, Pointer message);
    }

    String SoapySDR_getABIVersion();

    String SoapySDR_getLibVersion();

    void SoapySDR_registerLogHandler(LogHandler handler);

    void SoapySDR_free(Pointer memory);

    void SoapySDRStrings_clear(PointerByReference strings, long count);

    void SoapySDR_loadModules();

    @Nullable
    Pointer SoapySDR_listModules(LongByReference count);

    /** Its keys are the drivers that a module's file registered. */
    KwargsValue SoapySDR_getLoaderResult(String file);

    void SoapySDRKwargs_set(Pointer kwargs, String key, String value);

    void SoapySDRKwargs_clear(Pointer kwargs);

    void SoapySDRKwargsList_clear(Pointer list, long count);

    String SoapySDRDevice_lastError();

    @Nullable
    Pointer SoapySDRDevice_enumerateStrArgs(String arguments, LongByReference count);

    @Nullable
    Pointer SoapySDRDevice_makeStrArgs(String arguments);

    int SoapySDRDevice_unmake(Pointer device);

    @Nullable
    Pointer SoapySDRDevice_getDriverKey(Pointer device);

    KwargsValue SoapySDRDevice_getHardwareInfo(Pointer device);

    long SoapySDRDevice_getNumChannels(Pointer device, int direction);

    byte SoapySDRDevice_getFullDuplex(Pointer device, int direction, long channel);

    @Nullable
    Pointer SoapySDRDevice_getNativeStreamFormat(
            Pointer device, int direction, long channel, DoubleByReference fullScale);

    @Nullable
    Pointer SoapySDRDevice_getFrequencyRange(Pointer device, int direction, long channel, LongByReference count);

    @Nullable
    Pointer SoapySDRDevice_getSampleRateRange(Pointer device, int direction, long channel, LongByReference count);

    @Nullable
    Pointer SoapySDRDevice_getBandwidthRange(Pointer device, int direction, long channel, LongByReference count);

    @Nullable
    Pointer SoapySDRDevice_listGains(Pointer device, int direction, long channel, LongByReference count);

    @Nullable
    Pointer SoapySDRDevice_listAntennas(Pointer device, int direction, long channel, LongByReference count);

    RangeValue SoapySDRDevice_getGainElementRange(Pointer device, int direction, long channel, String name);

    int SoapySDRDevice_setSampleRate(Pointer device, int direction, long channel, double hertz);

    double SoapySDRDevice_getSampleRate(Pointer device, int direction, long channel);

    int SoapySDRDevice_setBandwidth(Pointer device, int direction, long channel, double hertz);

    double SoapySDRDevice_getBandwidth(Pointer device, int direction, long channel);

    int SoapySDRDevice_setFrequency(
            Pointer device, int direction, long channel, double hertz, @Nullable Pointer arguments);

    double SoapySDRDevice_getFrequency(Pointer device, int direction, long channel);

    int SoapySDRDevice_setAntenna(Pointer device, int direction, long channel, String name);

    @Nullable
    Pointer SoapySDRDevice_getAntenna(Pointer device, int direction, long channel);

    byte SoapySDRDevice_hasGainMode(Pointer device, int direction, long channel);

    int SoapySDRDevice_setGainMode(Pointer device, int direction, long channel, byte automatic);

    int SoapySDRDevice_setGain(Pointer device, int direction, long channel, double db);

    int SoapySDRDevice_setGainElement(Pointer device, int direction, long channel, String name, double db);

    double SoapySDRDevice_getGainElement(Pointer device, int direction, long channel, String name);

    int SoapySDRDevice_writeSetting(Pointer device, String key, String value);

    /** From 0.8. */
    @Nullable
    Pointer SoapySDRDevice_setupStream(
            Pointer device,
            int direction,
            String format,
            @Nullable Pointer channels,
            long count,
            @Nullable Pointer arguments);

    /** The same symbol in 0.7. */
    int SoapySDRDevice_setupStream(
            Pointer device,
            PointerByReference stream,
            int direction,
            String format,
            @Nullable Pointer channels,
            long count,
            @Nullable Pointer arguments);

    long SoapySDRDevice_getStreamMTU(Pointer device, Pointer stream);

    int SoapySDRDevice_activateStream(Pointer device, Pointer stream, int flags, long timeNs, long count);

    int SoapySDRDevice_deactivateStream(Pointer device, Pointer stream, int flags, long timeNs);

    int SoapySDRDevice_closeStream(Pointer device, Pointer stream);
}
