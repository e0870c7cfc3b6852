package lowcrest.cli;

import java.util.ArrayList;
import java.util.List;
import lowcrest.Goldens;
import org.junit.jupiter.api.Test;

/** The JSON keys of each command on emulated radios. More may come, but none may go. */
class RadioResultKeysTest extends OnEmulatedAir {
    private static final String TUNED = " --json --frequency 915M --rate 2M ";

    private final List<String> keys = new ArrayList<>();

    @Test
    void ofEveryCommandThatOpensARadio() throws Exception {
        input(2000);
        add("devices", air.warm("", "devices --json"));
        add("record", start("record", "--radio hackrf:2 --samples 10k -o heard"));
        add("play", start("play", "heard --radio hackrf:1"));

        WarmJvm.Command receiver = start("receive", "-o out --radio hackrf:2 --feedback air");
        air.await("hackrf2", "mode rx");
        add("send", start("send", "in --radio hackrf:1 --feedback air"));
        add("receive", receiver);

        String radios = " --tx-radio hackrf:1 --rx-radio hackrf:2";
        add("link", start("link", "in -o copy" + radios));
        add("measure", start("measure", "--waveform ofdm --frames 10" + radios));
        Goldens.assertKept("keys/radios.txt", keys);
    }

    /** With no peer it gives up, and still prints its summary. */
    @Test
    void ofATunnel() throws Exception {
        String port = freeUdpAddress().replaceFirst(".*:", "");
        Run alone = start("tunnel", "--radio hackrf:1 --timeout 0.5 --listen " + port)
                .await();
        Goldens.assertKept("keys/tunnel.txt", Goldens.keys("tunnel ", alone.json()));
    }

    private WarmJvm.Command start(String command, String options) throws Exception {
        return air.warm("", command + TUNED + options);
    }

    private void add(String command, WarmJvm.Command running) throws Exception {
        keys.addAll(Goldens.keys(command + " ", running.await().done()));
    }
}
