package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Radios;
import lowcrest.radio.SampleListener;

/** Opens a radio, receives, transmits and closes it, collecting garbage meanwhile; prints what is held before and after. */
final class RadioCycles {
    private RadioCycles() {}

    public static void main(String[] args) throws Exception {
        for (int cycles : new int[] {10, 100}) {
            for (int n = 0; n < cycles; n++) {
                cycle(args[0]);
            }
            Thread.sleep(200);
            long threads = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> !thread.getName().contains("JNA Cleaner"))
                    .count();
            long nativeThreads = entries("/proc/self/task").stream()
                    .filter(task -> !name(task).matches("(?s)(C[12] Compiler|JNA Cleaner).*"))
                    .count();
            System.out.println(threads + " Java threads, " + nativeThreads + " in all, " + handles() + " handles");
        }
    }

    /** The least of a few looks, since the JVM now and then opens a file of its own for a moment. */
    private static int handles() throws IOException, InterruptedException {
        int least = Integer.MAX_VALUE;
        for (int look = 0; look < 5; look++) {
            least = Math.min(least, entries("/proc/self/fd").size());
            Thread.sleep(20);
        }
        return least;
    }

    private static void cycle(String spec) throws InterruptedException {
        OptionalDouble carrier = OptionalDouble.of(915e6);
        try (Radio radio = Radios.open(
                spec, new RadioSettings(20e6, 5e6, carrier, carrier, false, RadioSettings.Hardware.DEFAULTS))) {
            CountDownLatch heard = new CountDownLatch(1);
            radio.startReceiving(new SampleListener() {
                @Override
                public boolean samples(Samples samples, int count) {
                    heard.countDown();
                    return true;
                }

                @Override
                public void ended(RuntimeException failure) {}
            });
            System.gc();
            heard.await();
            radio.transmit(Fixtures.tone(1000, 0.1, 0.1), 1000);
            radio.endTransmission();
        }
    }

    private static List<Path> entries(String folder) throws IOException {
        try (Stream<Path> entries = Files.list(Path.of(folder))) {
            return entries.toList();
        }
    }

    private static String name(Path task) {
        try {
            return Files.readString(task.resolve("comm"));
        } catch (IOException ended) {
            return "C1 Compiler";
        }
    }
}
