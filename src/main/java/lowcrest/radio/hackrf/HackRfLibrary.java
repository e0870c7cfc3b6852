package lowcrest.radio.hackrf;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.fault.BadInput;
import lowcrest.radio.NativeLibraries;
import lowcrest.radio.RadioException;
import lowcrest.radio.RadioSurvey;
import org.jspecify.annotations.Nullable;

/** libhackrf, loaded and started once for the process, and the HackRFs that it sees. */
public final class HackRfLibrary implements RadioSurvey.Source {
    public static final NativeLibraries.Names NAMES = new NativeLibraries.Names(
            "libhackrf",
            "LOWCREST_LIBHACKRF",
            List.of("libhackrf.so.0", "libhackrf.so"),
            List.of("libhackrf.0.dylib"),
            List.of("hackrf.dll", "libhackrf.dll"),
            List.of(
                    "install it (apt install libhackrf0)",
                    "install it (brew install hackrf)",
                    "install PothosSDR or radioconda and add its bin folder to PATH"));

    /** Offsets in a 64-bit hackrf_device_list_t. */
    private static final int LIST_SERIALS = 0;

    private static final int LIST_COUNT = 24;
    private static final int BUSY = -6;

    /** A killed lowcrest, and then its {@link HackRfGuard}, each take a moment to let go of a radio. */
    private static final long HANDOVER_NS = 500_000_000;

    private static final long HANDOVER_POLL_NS = 5_000_000;

    private static @Nullable HackRfLibrary instance;

    final HackRfApi api;
    /** Both came with 2022.09. */
    private final boolean hasFlush;

    final boolean hasShortfallCount;

    HackRfLibrary(HackRfApi api, boolean hasFlush, boolean hasShortfallCount) {
        this.api = api;
        this.hasFlush = hasFlush;
        this.hasShortfallCount = hasShortfallCount;
    }

    private static HackRfLibrary start() {
        NativeLibrary library = NativeLibraries.load(NAMES);
        if (!NativeLibraries.has(library, "hackrf_library_release")) {
            throw new RadioException(
                    library.getName() + " is not libhackrf, or is older than 2017; install a newer one");
        }
        HackRfApi api = NativeLibraries.bind(library, HackRfApi.class, "hackrf_is_streaming", "hackrf_get_m0_state");
        int code = api.hackrf_init();
        if (code != HackRfApi.SUCCESS) {
            throw new RadioException("libhackrf cannot reach USB (" + api.hackrf_error_name(code)
                    + "); in a container, pass /dev/bus/usb through");
        }
        return new HackRfLibrary(
                api,
                NativeLibraries.has(library, "hackrf_enable_tx_flush"),
                NativeLibraries.has(library, "hackrf_get_m0_state"));
    }

    public static synchronized HackRfLibrary load() {
        if (instance == null) {
            instance = start();
        }
        return instance;
    }

    @Override
    public String version() {
        return api.hackrf_library_release();
    }

    /** An older library starts each burst with whatever its buffers last held, which may be what the radio received. */
    public void requireFitToTransmit() {
        if (!hasFlush) {
            throw new RadioException(
                    "libhackrf " + version()
                            + " would transmit stale samples, so it is used only to receive; install libhackrf 2022.09 or later");
        }
    }

    /** Opens the HackRF whose serial ends so; with no serial, the first that is free. */
    public synchronized HackRfDevice open(String serialEnd) {
        List<String> serials = serials();
        List<Integer> matches = IntStream.range(0, serials.size())
                .filter(n -> serials.get(n).endsWith(serialEnd.toLowerCase(Locale.ROOT)))
                .boxed()
                .toList();
        if (matches.isEmpty() && serials.contains("")) {
            throw denied();
        } else if (matches.isEmpty()) {
            throw new RadioException(
                    serials.isEmpty()
                            ? "no HackRF found; plug one in with a data cable, and check with 'lowcrest devices'"
                            : "no HackRF's serial ends in " + serialEnd + "; there is "
                                    + serials.stream().map(HackRfLibrary::spec).collect(Collectors.joining(" and ")));
        } else if (matches.size() > 1 && !serialEnd.isEmpty()) {
            throw new BadInput("several HackRFs' serials end in " + serialEnd + "; give more digits");
        }
        for (int index : matches.subList(0, matches.size() - 1)) {
            try {
                return openSwitchedOff(index, serials.get(index), 0);
            } catch (RadioException taken) {
                // The last one's failure is the one reported.
            }
        }
        int last = matches.get(matches.size() - 1);
        return openSwitchedOff(last, serials.get(last), HANDOVER_NS);
    }

    @Override
    public synchronized List<RadioSurvey.Found> survey() {
        List<String> serials = serials();
        List<RadioSurvey.Found> found = new ArrayList<>();
        for (int n = 0; n < serials.size(); n++) {
            String problem = "";
            try {
                open(n, serials.get(n), 0).close();
            } catch (RadioException e) {
                problem = String.valueOf(e.getMessage());
            }
            found.add(new RadioSurvey.Found(spec(serials.get(n)), "HackRF", problem));
        }
        return found;
    }

    /** Opening a HackRF leaves it as it was, and only a close switches it off. */
    private HackRfDevice openSwitchedOff(int index, String serial, long waitNs) {
        HackRfDevice device = open(index, serial, waitNs);
        if (!device.wasLeftOn()) {
            return device;
        }
        device.close();
        return open(index, serial, HANDOVER_NS);
    }

    /** Waits up to {@code waitNs} for a radio that is in use. */
    private HackRfDevice open(int index, String serial, long waitNs) {
        Pointer list = list();
        try {
            PointerByReference device = new PointerByReference();
            long startNs = System.nanoTime();
            int code = api.hackrf_device_list_open(list, index, device);
            while (isBusy(code) && System.nanoTime() - startNs < waitNs) {
                LockSupport.parkNanos(HANDOVER_POLL_NS);
                code = api.hackrf_device_list_open(list, index, device);
            }
            if (code == HackRfApi.SUCCESS) {
                return new HackRfDevice(this, device.getValue(), serial);
            } else if (isBusy(code)) {
                throw new RadioException(spec(serial)
                        + " is busy; close the program that has it open, or name another with hackrf:SERIAL");
            }
            String cause = api.hackrf_error_name(code);
            throw serial.isEmpty() || cause.contains("denied")
                    ? denied()
                    : new RadioException("cannot open " + spec(serial) + " (" + cause + "); plug it in again");
        } finally {
            api.hackrf_device_list_free(list);
        }
    }

    /** A radio in use comes back as a general USB error, whose text says busy. */
    private boolean isBusy(int code) {
        return code == BUSY
                || api.hackrf_error_name(code).toLowerCase(Locale.ROOT).contains("busy");
    }

    /** A radio that may not be opened has an empty one. */
    private List<String> serials() {
        Pointer list = list();
        try {
            List<String> serials = new ArrayList<>();
            for (int n = 0; n < list.getInt(LIST_COUNT); n++) {
                Pointer serial = list.getPointer(LIST_SERIALS).getPointer((long) n * Native.POINTER_SIZE);
                serials.add(serial == null ? "" : serial.getString(0));
            }
            return serials;
        } finally {
            api.hackrf_device_list_free(list);
        }
    }

    private Pointer list() {
        Pointer list = api.hackrf_device_list();
        if (list == null) {
            throw new RadioException("libhackrf cannot list USB devices; check with hackrf_info");
        }
        return list;
    }

    static String spec(String serial) {
        return serial.isEmpty() ? "hackrf" : "hackrf:" + serial.replaceFirst("^0+(?=.)", "");
    }

    private static RadioException denied() {
        return new RadioException("no permission to open the HackRF; " + NativeLibraries.accessCure());
    }
}
