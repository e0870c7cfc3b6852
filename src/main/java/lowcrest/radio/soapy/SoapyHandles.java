package lowcrest.radio.soapy;

import com.sun.jna.Pointer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lowcrest.fault.BadInput;
import lowcrest.radio.NativeLibraries;
import lowcrest.radio.RadioException;
import lowcrest.radio.hackrf.HackRfLibrary;

/** Makes and unmakes SoapySDR's devices. It says why one cannot be had, and never lets two names stand for one radio. */
final class SoapyHandles {
    /** An open device, and its row of the drivers' table. */
    record Held(Pointer handle, String name, String module, Driver driver) {}

    private final SoapyLibrary library;
    private final Map<Pointer, Held> held = new HashMap<>();

    SoapyHandles(SoapyLibrary library) {
        this.library = library;
    }

    /** The value that arguments such as "driver=lime,serial=1" give a key; empty if none. */
    static String argument(String arguments, String key) {
        for (String pair : arguments.split(",", -1)) {
            String[] sides = pair.split("=", 2);
            if (sides.length == 2 && sides[0].strip().equals(key)) {
                return sides[1].strip();
            }
        }
        return "";
    }

    static void requireDriver(String arguments) {
        if (argument(arguments, "driver").isEmpty()) {
            throw new BadInput("name the SoapySDR driver, as in soapy:driver=rtlsdr; 'lowcrest devices' lists them");
        }
    }

    synchronized Held make(String arguments) {
        String name = "soapy:" + arguments;
        // Closing a second such device would free what the first one uses, so it must not be made.
        String module = argument(arguments, "driver");
        Driver named = Driver.named(module);
        for (Held other : held.values()) {
            if (other.module.equals(module) && named.does(Driver.Habit.ONE_FOR_A_PROCESS)) {
                throw sameRadio(name, other.name);
            }
        }
        long mark = library.log.mark();
        Pointer handle = library.api.SoapySDRDevice_makeStrArgs(arguments);
        if (handle == null) {
            throw explain(arguments, library.api.SoapySDRDevice_lastError(), library.log.errorsSince(mark));
        }
        try {
            Held other = held.get(handle);
            if (other != null) {
                throw sameRadio(name, other.name);
            }
            if (named.does(Driver.Habit.ONE_FOR_A_PROCESS)) {
                requireFirstFound(arguments);
            }
            Held made = new Held(
                    handle,
                    name,
                    module,
                    Driver.named(library.string(library.api.SoapySDRDevice_getDriverKey(handle))));
            held.put(handle, made);
            return made;
        } catch (RuntimeException e) {
            library.api.SoapySDRDevice_unmake(handle);
            throw e;
        }
    }

    /** The device is forgotten first, as the next one may get its address. No lock is held in the module, which may hang. */
    void unmake(Pointer handle) {
        synchronized (this) {
            held.remove(handle);
        }
        library.api.SoapySDRDevice_unmake(handle);
    }

    private void requireFirstFound(String arguments) {
        String wanted = argument(arguments, "uri");
        List<Map<String, String>> found = library.enumerate(arguments);
        String first = found.isEmpty() ? wanted : found.get(0).getOrDefault("uri", wanted);
        if (!wanted.isEmpty() && !wanted.equals(first)) {
            throw sameRadio("soapy:" + arguments, "the radio at " + first);
        }
    }

    private static BadInput sameRadio(String name, String other) {
        return new BadInput(name + " would open the same radio as " + other
                + "; for one radio use one name, and for two run each in a process of its own");
    }

    /** The HackRF module gives one text for every cause, so libhackrf itself is asked. */
    private RadioException explain(String arguments, String error, String logged) {
        String name = "soapy:" + arguments;
        String cause = error + (logged.isEmpty() ? "" : "; " + logged);
        if (argument(arguments, "driver").equals("hackrf")) {
            HackRfLibrary.load().open(argument(arguments, "serial")).close();
        }
        if (cause.matches("(?is).*busy.*")) {
            return new RadioException(name + " is busy; close the program that has it open");
        } else if (cause.matches("(?is).*(permission|denied).*")) {
            return new RadioException("no permission to open " + name + "; " + NativeLibraries.accessCure());
        } else if (logged.isEmpty() && library.enumerate(arguments).isEmpty()) {
            return new RadioException("no radio matches " + name
                    + "; plug it in, install its SoapySDR module, and check with 'lowcrest devices'");
        }
        return new RadioException("cannot open " + name + " (" + cause + "); " + unreachableCure());
    }

    /** For a module that fails and does not say why. */
    static String unreachableCure() {
        return "if no other program has it open, " + NativeLibraries.accessCure();
    }
}
