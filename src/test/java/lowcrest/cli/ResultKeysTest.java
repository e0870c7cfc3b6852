package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lowcrest.Goldens;
import lowcrest.wifi.Captures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The JSON keys of each command that needs no radio. More may come, but none may go. {@link KeptNamesTest}, {@link
 * PinnedResultsTest} and {@link RadioResultKeysTest} hold the other commands'.
 */
@Tag("on-25")
class ResultKeysTest {
    private final List<String> keys = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void ofCommandsOnRecordings() throws IOException {
        Path sent = folder.resolve("sent");
        add("send", "captures/message.txt --radio {} --pa rapp", sent);
        add("receive", "--radio {} -o {} --annotate", sent, folder.resolve("copy"));
        add("analyze", "{}", sent);
        add("convert", "{} -o {} --resample 4M", sent, folder.resolve("slower"));
        add(
                "impair",
                "{} -o {} --pa rapp --backoff 6 --snr 20 --interference tone --sir 10",
                sent,
                folder.resolve("hot"));
        Goldens.assertKept("keys/recordings.txt", keys);
    }

    @Test
    void ofWifi() throws IOException {
        add("wifi", "{} --rate 20M", Captures.file("air-mixed-1.cs16"));
        Goldens.assertKept("keys/wifi.txt", keys);
    }

    @Test
    void ofSweepsAndPlans() throws IOException {
        add("papr", "--blocks 100 --pa rapp");
        add("ber", "--ebn0 3 --max-bits 2000 --pa rapp");
        add("per", "--peak-snr 20 --frames 2 --frame-bytes 50 --pa rapp --true-pa rapp:sat=0.6");
        add("goodput", "--pa rapp --seeds 1 --duration 50ms --peak-snr 12 --against dpd,cfr --drop 3 --rate 2M");
        add("ber", "--ebn0 3 --max-bits 2000 --shard 1/1 --checkpoint {}", folder);
        add("merge", "{}", folder);
        add("plan", "--waveform awpm");
        add("plan", "--waveform gmc --rows 4");
        Goldens.assertKept("keys/sweeps.txt", keys);
    }

    @Test
    @Tag("slow")
    void ofTheAmplifierLab() throws IOException {
        Path in = folder.resolve("in");
        Path out = folder.resolve("out");
        add("generate", "-o {} --samples 8192", in);
        Run.of("impair {} -o {} --pa rapp --backoff 8 --json", in, out).done();
        add(
                "pa fit",
                "--model mp:order=5,memory=2 --input {} --output {} --test-input {} --test-output {}",
                in,
                out,
                in,
                out);
        add("pa predistort", "--pa rapp --input {} -o {} --score-on rapp:p=3", in, folder.resolve("drive"));
        add("pa measure", "--pa rapp --averages 1 --bypassed");
        add("pa measure", "--pa rapp --averages 1");
        add("pa compare", "--pa rapp --waveform ofdm --output-dbm 30");
        Goldens.assertKept("keys/amplifiers.txt", keys);
    }

    @Test
    @Tag("slow")
    void ofReproduce() throws IOException {
        add("reproduce", "wornell --quick");
        Goldens.assertKept("keys/reproduce.txt", keys);
    }

    @Test
    @Tag("wall-clock")
    void ofBenchAndDemo() throws IOException {
        add("bench", "--round 1ms --only nodes,chains,viterbi,ldpc,live,scaling");
        add("demo", "--live 0 --duration 0.2 --waveform ofdm --backoff 8");
        Goldens.assertKept("keys/bench.txt", keys);
    }

    private void add(String command, String options, Object... values) throws IOException {
        keys.addAll(Goldens.keys(
                command + " ", Run.of(command + " --json " + options, values).done()));
    }
}
