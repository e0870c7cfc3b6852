package lowcrest.cli;

import static java.util.Map.entry;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.wifi.Sender;

/** The files that the manual's reader is taken to have. Each is made once, and copied to where a command wants it. */
final class StandIns {
    private static final Set<String> OUTPUT_OPTIONS =
            Set.of("-o", "--record", "--save", "--save-channel", "--csv", "--checkpoint");
    private static final List<String> ENDINGS = List.of("", ".sigmf-meta", ".sigmf-data");

    /** A command of lowcrest, {@code random BYTES}, {@code text WORD}, {@code copy @FILE} or {@code wifi-frame}. {@code @} marks a stand-in. */
    private static final Map<String, String> RECIPES = Map.ofEntries(
            entry("FILE", "random 3000"),
            entry("photo.jpg", "random 3000"),
            entry("key", "text a-secret-of-some-length"),
            entry("video.mp4", "random 300000"),
            entry("notes.txt", "random 3000"),
            entry("piped", "random 100000"),
            entry("modes1.bin", "random 100000"),
            entry("big.cs8", "random 100000"),
            entry("tone.cs8", "generate --waveform two-tone -o @tone.cs8"),
            entry("quiet-band.sigmf", "convert @big.cs8 --rate 8M -o @quiet-band.sigmf"),
            entry("burst", "send @notes.txt --radio @burst"),
            entry("tx.cf32", "convert @burst -o @tx.cf32"),
            entry("out.cf32", "generate --rate 80M --bandwidth 18M --samples 16384 -o @out.cf32"),
            entry("capture.cs8", "convert @burst --resample 10M -o @capture.cs8"),
            entry("centred", "convert @burst --resample 20M -o @centred"),
            entry("above.cs8", "convert @centred --shift 3M -o @above.cs8"),
            entry("capture.bin", "copy @above.cs8"),
            entry("capture", "convert @above.cs8 --rate 20M --frequency 2437M -o @capture"),
            entry("capture.sigmf-meta", "convert @above.cs8 --rate 20M --frequency 2437M -o @capture --force"),
            entry("wideband", "convert @above.cs8 --rate 20M --frequency 914M -o @wideband"),
            entry("frame.cf32", "wifi-frame"),
            entry("wifi", "convert @frame.cf32 --rate 20M -o @wifi"),
            entry("wifi.cs16", "convert @wifi -o @wifi.cs16"),
            entry("capture.cs16", "copy @wifi.cs16"),
            entry("fast", "convert @wifi --resample 40M -o @fast"),
            entry("wide.sigmf-meta", "convert @fast --shift -10M -o @wide"),
            entry("loop", "generate --rate 100M --bandwidth 20M --level -12 -o @loop"),
            entry("amplified", "impair @loop --pa rapp --ibo 6 -o @amplified"),
            entry("capture.mat", "convert @amplified --resample 125M -o @capture.mat"),
            entry("stimulus", "generate --samples 8192 -o @stimulus"),
            entry("hot", "impair @stimulus --pa rapp --ibo 6 -o @hot"),
            entry("heard.cs16", "convert @hot --resample 20M -o @heard.cs16"),
            entry("model.json", "pa fit --input @stimulus --output @hot --model rapp -o @model.json"),
            entry("amp/model.json", "copy @model.json"),
            entry("sent.csv", "generate --rate 800M --bandwidth 200M --samples 4096 -o @sent.csv"),
            entry("heard.csv", "impair @sent.csv --rate 800M --pa rapp --ibo 6 -o @heard.csv"),
            entry("amp.json", "pa fit --input @sent.csv --output @heard.csv --rate 800M --model rapp -o @amp.json"),
            entry("second-fit.json", "copy @amp.json"),
            entry("run", "measure --frames 3 --waveform ofdm,wht --record @run"),
            entry("room.json", "receive --radio @burst -o @received --save-channel @room.json"));

    private final Path checkout;
    private final Path store;
    private final String loopLength;

    /** {@code loopLength} is the option with which the manual's own stimulus is generated. */
    StandIns(Path checkout, Path store, String loopLength) {
        this.checkout = checkout;
        this.store = store;
        this.loopLength = loopLength;
    }

    /** Puts in the working folder what a command reads and no earlier one has written. */
    void supply(List<String> arguments) throws IOException {
        for (int n = 1; n < arguments.size(); n++) {
            String name = arguments.get(n).replaceFirst(":.*", "");
            String option = arguments.get(n - 1);
            if (OUTPUT_OPTIONS.contains(option) || (arguments.get(0).equals("send") && option.equals("--radio"))) {
                Path parent = Path.of(name).getParent();
                if (parent != null && Files.isDirectory(checkout.resolve(parent))) {
                    Files.createDirectories(parent);
                }
            } else if (!exists(Path.of(name))) {
                copy(RECIPES.containsKey(name) ? made(name) : checkout.resolve(name), Path.of(name));
            }
        }
    }

    private Path made(String name) throws IOException {
        Path file = store.resolve(name);
        String recipe = RECIPES.get(name);
        if (recipe == null || exists(file)) {
            return file;
        }
        String[] words = (name.equals("loop") ? recipe + " " + loopLength : recipe).split(" ", -1);
        for (int n = 1; n < words.length; n++) {
            if (words[n].startsWith("@")) {
                String other = words[n].substring(1);
                words[n] = (name.equals(other) || words[n - 1].equals("-o") ? store.resolve(other) : made(other))
                        .toString();
            }
        }
        switch (words[0]) {
            case "random" -> Files.write(file, Fixtures.bytes(Integer.parseInt(words[1]), 1));
            case "text" -> Files.writeString(file, words[1]);
            case "copy" -> copy(Path.of(words[1]), file);
            case "wifi-frame" -> Files.write(file, wifiFrame());
            default -> {
                Run run = Run.of(List.of(words));
                assertEquals(0, run.exit(), "the stand-in " + name + ": " + run.err());
            }
        }
        return file;
    }

    private static byte[] wifiFrame() {
        Samples frame = Sender.frame(24, Sender.psdu(1000, 1), 3, 1);
        int quietBytes = 8000;
        ByteBuffer bytes =
                ByteBuffer.allocate(2 * quietBytes + 8 * frame.capacity()).order(ByteOrder.LITTLE_ENDIAN);
        bytes.position(quietBytes);
        for (int n = 0; n < frame.capacity(); n++) {
            bytes.putFloat(0.1f * frame.re[n]).putFloat(0.1f * frame.im[n]);
        }
        return bytes.array();
    }

    private static boolean exists(Path file) {
        return ENDINGS.stream().anyMatch(ending -> Files.exists(Path.of(file + ending)));
    }

    /** Copies a file or a SigMF pair, if there is one. */
    private static void copy(Path from, Path to) throws IOException {
        for (String ending : ENDINGS) {
            Path source = Path.of(from.toString().replace(".sigmf-meta", "") + ending);
            if (Files.isRegularFile(source)) {
                Path target = Path.of(to.toString().replace(".sigmf-meta", "") + ending);
                Files.createDirectories(target.toAbsolutePath().getParent());
                Files.copy(source, target);
            }
        }
    }
}
