package lowcrest.radio.soapy;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import lowcrest.radio.NativeLibraries;
import lowcrest.radio.RadioException;
import lowcrest.radio.RadioSurvey;
import lowcrest.radio.Range;
import org.jspecify.annotations.Nullable;

/** SoapySDR 0.7 or 0.8, loaded once for the process, and the reading and freeing of what it returns. */
public final class SoapyLibrary implements RadioSurvey.Source {
    public static final NativeLibraries.Names NAMES = new NativeLibraries.Names(
            "SoapySDR",
            "LOWCREST_LIBSOAPYSDR",
            List.of("libSoapySDR.so.0.8", "libSoapySDR.so.0.8-3", "libSoapySDR.so.0.7", "libSoapySDR.so"),
            List.of("libSoapySDR.0.8.dylib", "libSoapySDR.0.8-3.dylib", "libSoapySDR.0.7.dylib", "libSoapySDR.dylib"),
            List.of("SoapySDR.dll"),
            List.of(
                    "install it and your radio's module (apt install --no-install-recommends libsoapysdr0.8 soapysdr-module-NAME)",
                    "install it (brew install soapysdr)",
                    "install PothosSDR or radioconda and add its bin folder to PATH"));

    private static final int KWARGS_BYTES = 24;
    private static final int RANGE_BYTES = 24;

    private static @Nullable SoapyLibrary instance;

    final SoapyApi api;
    /** The field also keeps the callback from being collected. */
    final ModuleLog log = new ModuleLog();

    final SoapyHandles handles = new SoapyHandles(this);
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
        api.SoapySDR_registerLogHandler(log);
    }

    public static synchronized SoapyLibrary load() {
        if (instance == null) {
            instance = new SoapyLibrary();
        }
        return instance;
    }

    @Override
    public String version() {
        return api.SoapySDR_getLibVersion();
    }

    /** Asks each module in turn, but for those that would probe the network. */
    @Override
    public List<RadioSurvey.Found> survey() {
        List<RadioSurvey.Found> found = new ArrayList<>();
        for (String module : moduleNames()) {
            Driver driver = Driver.named(module);
            if (driver.does(Driver.Habit.NETWORKED)) {
                continue;
            }
            String spec = "soapy:driver=" + module;
            long mark = log.mark();
            List<Map<String, String>> devices = enumerate("driver=" + module + driver.searchArguments());
            for (Map<String, String> device : devices) {
                String key = device.containsKey("serial") ? "serial" : "uri";
                String which = device.containsKey(key) ? "," + key + "=" + device.get(key) : "";
                found.add(new RadioSurvey.Found(spec + which, device.getOrDefault("label", ""), ""));
            }
            String errors = log.errorsSince(mark);
            if (devices.isEmpty() && !errors.isEmpty()) {
                found.add(new RadioSurvey.Found(spec, "", errors + "; " + SoapyHandles.unreachableCure()));
            }
        }
        return found;
    }

    /** What a radio may name as its driver. */
    private Set<String> moduleNames() {
        api.SoapySDR_loadModules();
        Set<String> names = new TreeSet<>();
        for (String file : strings(api::SoapySDR_listModules)) {
            names.addAll(pairs(api.SoapySDR_getLoaderResult(file)).keySet());
        }
        return names;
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
        return pairs(api.SoapySDRDevice_getHardwareInfo(device));
    }

    private Map<String, String> pairs(SoapyApi.KwargsValue owned) {
        Map<String, String> pairs = pairs(owned.getPointer());
        api.SoapySDRKwargs_clear(owned.getPointer());
        return pairs;
    }

    @Nullable
    Pointer setUpStream(Pointer device, int direction, String format, Map<String, String> arguments) {
        try (Memory kwargs = new Memory(KWARGS_BYTES)) {
            kwargs.clear();
            arguments.forEach((key, value) -> api.SoapySDRKwargs_set(kwargs, key, value));
            PointerByReference stream = new PointerByReference();
            if (old) {
                api.SoapySDRDevice_setupStream(device, stream, direction, format, null, 0, kwargs);
            } else {
                stream.setValue(api.SoapySDRDevice_setupStream(device, direction, format, null, 0, kwargs));
            }
            api.SoapySDRKwargs_clear(kwargs);
            return stream.getValue();
        }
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
