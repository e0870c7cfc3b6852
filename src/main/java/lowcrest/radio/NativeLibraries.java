package lowcrest.radio;

import com.sun.jna.Callback;
import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.fault.Log;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Finds a radio library under the names that each system gives it. Nothing is loaded until a radio is asked for. */
public final class NativeLibraries {
    /**
     * Where a library may be.
     *
     * @param variable an environment variable that names the file instead
     * @param cures how to install it on Linux, macOS and Windows
     */
    public record Names(
            String title,
            String variable,
            List<String> linux,
            List<String> mac,
            List<String> windows,
            List<String> cures) {
        List<String> candidates(int system) {
            List<String> folders = List.of("", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/");
            return system == WINDOWS
                    ? windows
                    : system == LINUX
                            ? linux
                            : mac.stream()
                                    .flatMap(name -> folders.stream().map(folder -> folder + name))
                                    .toList();
        }
    }

    private static final Logger LOG = Log.of(NativeLibraries.class);

    public static final String USB_THREAD = "lowcrest-usb";

    static final int LINUX = 0;
    static final int MAC = 1;
    static final int WINDOWS = 2;

    private NativeLibraries() {}

    public static NativeLibrary load(Names names) {
        String override = System.getenv(names.variable());
        int system = system();
        if (!Platform.is64Bit()) {
            throw new RadioException(names.title() + " is bound for 64-bit systems only; use a 64-bit Java");
        }
        for (String name : override == null ? names.candidates(system) : List.of(override)) {
            try {
                NativeLibrary library = NativeLibrary.getInstance(name);
                LOG.debug("loaded {}", library.getFile());
                return library;
            } catch (LinkageError notThere) {
                LOG.debug("cannot load {}: {}", name, notThere.getMessage());
            }
        }
        throw new RadioException(names.title() + " was not found" + (override == null ? "" : " at " + override) + "; "
                + names.cures().get(system) + ", or put its path in " + names.variable());
    }

    /** What to do, on this system, about a USB radio that may not be opened. */
    public static String accessCure() {
        return accessCure(system());
    }

    static String accessCure(int system) {
        return switch (system) {
            case WINDOWS -> "give it the WinUSB driver, as Zadig does, and plug it in again";
            case MAC -> "allow the accessory to connect, and plug it in again";
            default -> "install its udev rules, join the plugdev group, and plug it in again";
        };
    }

    private static int system() {
        return Platform.isWindows() ? WINDOWS : Platform.isMac() ? MAC : LINUX;
    }

    /**
     * Binds control calls to the very file that {@link #load} found, and logs each with its result. A library's name will not do: it
     * has lost its version.
     *
     * @param polled the calls that are made again and again while samples stream, which are not logged
     */
    public static <T extends Library> T bind(NativeLibrary library, Class<T> api, String... polled) {
        InvocationHandler calls =
                Proxy.getInvocationHandler(Native.load(library.getFile().getPath(), api));
        Set<String> quiet = Set.of(polled);
        return api.cast(Proxy.newProxyInstance(api.getClassLoader(), new Class<?>[] {api}, (self, call, arguments) -> {
            Object result = calls.invoke(self, call, arguments);
            if (LOG.isDebugEnabled() && !quiet.contains(call.getName())) {
                String given = arguments == null
                        ? ""
                        : Stream.of(arguments).map(NativeLibraries::describe).collect(Collectors.joining(", "));
                LOG.debug("{}({}) = {}", call.getName(), given, describe(result));
            }
            return result;
        }));
    }

    /** Pointers, structures and callbacks show as a star. */
    private static String describe(@Nullable Object value) {
        return value == null || value instanceof Number || value instanceof String ? String.valueOf(value) : "*";
    }

    /** Whether a library exports a function, which older versions may not. */
    public static boolean has(NativeLibrary library, String function) {
        try {
            library.getFunction(function);
            return true;
        } catch (UnsatisfiedLinkError missing) {
            return false;
        }
    }

    /** Keeps the library's thread attached between calls, which otherwise each cost a new Java thread. */
    public static <T extends Callback> T attached(T callback) {
        Native.setCallbackThreadInitializer(callback, new CallbackThreadInitializer(true, false, USB_THREAD));
        return callback;
    }
}
