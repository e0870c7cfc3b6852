package lowcrest.radio.soapy;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import lowcrest.fault.Log;
import lowcrest.radio.NativeLibraries;
import lowcrest.radio.RadioException;
import lowcrest.radio.RadioSurvey;
import lowcrest.radio.Range;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** SoapySDR 0.7 or 0.8, loaded once for the process, and the reading and freeing of what it returns. */
public final class SoapyLibrary implements RadioSurvey.Source {
    public static final NativeLibraries.Names NAMES = new NativeLibraries.Names(
            "SoapySDR",
            "LOWCREST_LIBSOAPYSDR",
            List.of("libSoapySDR.so.0.8", "libSoapySDR.so.0.7", "libSoapySDR.so"),
            List.of("libSoapySDR.0.8.dylib", "libSoapySDR.0.7.dylib"),
            List.of("SoapySDR.dll"),
            List.of(
                    "install it and your radio's module (apt install --no-install-recommends libsoapysdr0.8 soapysdr-module-NAME)",
                    "install it (brew install soapysdr)",
                    "install PothosSDR or radioconda and add its bin folder to PATH"));

    private static final Logger LOG = Log.of(SoapyLibrary.class);

    private static final int KWARGS_BYTES = 24;
    private static final int RANGE_BYTES = 24;

    /** SoapySDRLogLevel from 1. The next, 9, is for the single letters that modules print while they stream. */
    private static final List<String> LEVELS =
            List.of("fatal", "critical", "error", "warning", "notice", "info", "debug", "trace");

    /** Modules would chatter on stderr. The field keeps the callback from being collected. */
    private static final SoapyApi.LogHandler TO_LOG = SoapyLibrary::log;

    private static @Nullable SoapyLibrary instance;

    final SoapyApi api;
    private final boolean old;

    private SoapyLibrary() {
        NativeLibrary library = NativeLibraries.load(NAMES);
        api = NativeLibraries.bind(library, SoapyApi.class);
        String abi = NativeLibraries.has(library, "SoapySDR_getABIVersion") ? api.SoapySDR_getABIVersion() : "unknown";
        old = abi.startsWith("0.7");
        if (!old && !abi.startsWith("0.8")) {
            throw new RadioException(
                    library.getName() + " has the SoapySDR interface " + abi + "; install SoapySDR 0.8");
        }
        Native.register(SoapyStreaming.class, library);
        api.SoapySDR_registerLogHandler(TO_LOG);
    }

    public static synchronized SoapyLibrary load() {
        if (instance == null) {
            instance = new SoapyLibrary();
        }
        return instance;
    }

    private static void log(int level, Pointer message) {
        if (level >= 1 && level <= LEVELS.size() && LOG.isDebugEnabled()) {
            LOG.debug(
                    "SoapySDR {}: {}",
                    LEVELS.get(level - 1),
                    message.getString(0).strip());
        }
    }

    @Override
    public String version() {
        return api.SoapySDR_getLibVersion();
    }

    @Override
    public List<RadioSurvey.Found> survey() {
        List<RadioSurvey.Found> found = new ArrayList<>();
        for (Map<String, String> device : enumerate("")) {
            String serial = device.containsKey("serial") ? ",serial=" + device.get("serial") : "";
            found.add(new RadioSurvey.Found(
                    "soapy:driver=" + device.get("driver") + serial, device.getOrDefault("label", ""), ""));
        }
        return found;
    }

    List<Map<String, String>> enumerate(String arguments) {
        LongByReference count = new LongByReference();
        Pointer list = api.SoapySDRDevice_enumerateStrArgs(arguments, count);
        List<Map<String, String>> devices = new ArrayList<>();
        if (list != null) {
            for (long at = 0; at < count.getValue() * KWARGS_BYTES; at += KWARGS_BYTES) {
                devices.add(pairs(list.share(at)));
            }
            api.SoapySDRKwargsList_clear(list, count.getValue());
        }
        return devices;
    }

    Map<String, String> hardwareInfo(Pointer device) {
        SoapyApi.KwargsValue info = api.SoapySDRDevice_getHardwareInfo(device);
        Map<String, String> pairs = pairs(info.getPointer());
        api.SoapySDRKwargs_clear(info.getPointer());
        return pairs;
    }

    @Nullable
    Pointer setUpStream(Pointer device, int direction, String format) {
        if (!old) {
            return api.SoapySDRDevice_setupStream(device, direction, format, null, 0, null);
        }
        PointerByReference stream = new PointerByReference();
        return api.SoapySDRDevice_setupStream(device, stream, direction, format, null, 0, null) == 0
                ? stream.getValue()
                : null;
    }

    String string(@Nullable Pointer owned) {
        String text = owned == null ? "" : owned.getString(0);
        free(owned);
        return text;
    }

    List<String> strings(Function<LongByReference, @Nullable Pointer> call) {
        LongByReference count = new LongByReference();
        Pointer owned = call.apply(count);
        List<String> strings = new ArrayList<>();
        if (owned != null) {
            for (long n = 0; n < count.getValue(); n++) {
                strings.add(stringAt(owned, n));
            }
            api.SoapySDRStrings_clear(new PointerByReference(owned), count.getValue());
        }
        return strings;
    }

    List<Range> ranges(Function<LongByReference, @Nullable Pointer> call) {
        LongByReference count = new LongByReference();
        Pointer owned = call.apply(count);
        List<Range> ranges = new ArrayList<>();
        for (long at = 0; owned != null && at < count.getValue() * RANGE_BYTES; at += RANGE_BYTES) {
            ranges.add(new Range(owned.getDouble(at), owned.getDouble(at + 8), 0));
        }
        free(owned);
        return ranges;
    }

    /** 0.7 has no call for this, and another C library's free is not safe on Windows: a few bytes are left instead. */
    private void free(@Nullable Pointer owned) {
        if (owned != null && !old) {
            api.SoapySDR_free(owned);
        }
    }

    /** Reads a SoapySDRKwargs: a count, the keys, and the values. */
    private static Map<String, String> pairs(Pointer kwargs) {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (long pair = 0; pair < kwargs.getLong(0); pair++) {
            pairs.put(stringAt(kwargs.getPointer(8), pair), stringAt(kwargs.getPointer(16), pair));
        }
        return pairs;
    }

    private static String stringAt(Pointer strings, long index) {
        return strings.getPointer(index * Native.POINTER_SIZE).getString(0);
    }
}
