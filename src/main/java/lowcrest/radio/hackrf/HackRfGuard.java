package lowcrest.radio.hackrf;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.fault.Log;
import lowcrest.radio.RadioException;

/**
 * The program that outlives a killed lowcrest, to switch its HackRFs off: a HackRF stays keyed until somebody closes it. Each line
 * of its input lists the radios that are open to transmit. The input ends when lowcrest does, however that happens.
 */
final class HackRfGuard {
    interface Libc extends Library {
        int setsid();
    }

    /** What it prints once it could act. */
    static final String READY = "ready";

    private HackRfGuard() {}

    public static void main(String[] args) throws IOException {
        Log.holdBack();
        standApart();
        HackRfLibrary library = HackRfLibrary.load();
        System.out.println(READY);
        String lastLine = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII))
                .lines()
                .reduce("", (earlier, later) -> later);
        for (String name : lastLine.split(" ", -1)) {
            if (!name.isEmpty()) {
                switchOff(library, name);
            }
        }
    }

    /** Leaves lowcrest's process group and takes a name of its own, so that a kill of that group, or of every java, spares it. */
    private static void standApart() throws IOException {
        if (!Platform.isWindows()) {
            Native.load(Platform.C_LIBRARY_NAME, Libc.class).setsid();
        }
        Path name = Path.of("/proc/self/comm");
        if (Files.isWritable(name)) {
            Files.writeString(name, "hackrf-guard");
        }
    }

    private static void switchOff(HackRfLibrary library, String name) {
        try {
            library.open(name.replaceFirst("^hackrf:?", "")).close();
        } catch (RadioException e) {
            // It is unplugged, or has a new owner. Nobody is left to tell, and the other radios still need their turn.
        }
    }
}
