package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.recording.SampleFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Manners on the emulated radios, by the radios' own log. */
@Timeout(60)
class RadioMannersTest extends OnEmulatedAir {
    private static final String LINK = " --width 500k --feedback air";

    /** Returns the fullest window's share. A transmitter is on from {@code mode tx} to its next mode. */
    private double worstShare(String radio, double windowS) throws IOException {
        List<EmulatedAir.Event> modes = air.events(radio, "mode .*");
        List<double[]> keyings = IntStream.range(1, modes.size())
                .filter(n -> modes.get(n - 1).values().contains("tx"))
                .mapToObj(n ->
                        new double[] {modes.get(n - 1).timeS(), modes.get(n).timeS()})
                .toList();
        return keyings.stream()
                        .mapToDouble(last -> keyings.stream()
                                .mapToDouble(on ->
                                        Math.max(0, Math.min(on[1], last[1]) - Math.max(on[0], last[1] - windowS)))
                                .sum())
                        .max()
                        .orElseThrow()
                / windowS;
    }

    @Test
    void bothNodesKeepTheirDutyCycleThroughARestThatOutlastsTheSendersTimeout() throws Exception {
        input(65_000);
        String options = LINK + " --duty-cycle 10%";
        WarmJvm.Command receiver = air.warm("", RECEIVE + "hackrf:2" + options);
        air.await("hackrf2", "mode rx");
        JsonNode sent = air.warm("", SEND + "hackrf:1" + options + " --timeout 5 --modulation qpsk --code ldpc-3/4")
                .await()
                .done();
        delivered(receiver);
        assertTrue(sent.at("/manners/rested_s").asDouble() > 5, sent.toString());
        assertEquals(0.08, worstShare("hackrf1", 10), 0.02);
        assertTrue(worstShare("hackrf2", 10) <= 0.1);
    }

    @Test
    void aNodeThatListensFirstStaysOffWhileAnotherRadioSends() throws Exception {
        Files.write(folder.resolve("tone.cs8"), tone());
        WarmJvm.Command other =
                air.warm("", "play tone.cs8 --rate 2M --repeat 1000 --frequency 915M --radio " + MODULE + 1);
        air.await("soapy1", "mode tx");
        air.warm("", SEND + "hackrf:1 --width 500k --listen-before-talk --timeout 1")
                .await()
                .assertFails(1, "never free");
        assertTrue(other.isAlive());
        assertEquals(List.of(), air.events("hackrf1", "mode tx"));
    }

    /** Ctrl-C is how a tunnel ends. */
    @Test
    void aThirdRadioReadsATunnelsMorseAtItsStartAndAfterCtrlC() throws Exception {
        Child recorder = air.lowcrest(
                "", "record --frequency 915M --rate 400k -o heard.cf32 --radio " + MODULE + "1,kind=rx-only");
        air.await("soapy1", "mode rx");
        // A job that a shell starts in the background ignores Ctrl-C, and so would its children.
        List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
        command.addAll(Run.java(
                air.jvm,
                "tunnel --json --radio hackrf:1 --frequency 915M --width 200k --callsign e5e --duty-cycle 10% --listen "
                        + URI.create(freeUdpAddress()).getPort()));
        Child tunnel = air.start("", command);
        air.awaitAfter(air.await("hackrf1", "mode tx").timeS(), "hackrf1", "mode rx");
        assertEquals(
                0,
                Run.process(folder, List.of("kill", "-INT", Long.toString(tunnel.process.pid())))
                        .exit());
        assertEquals(2, tunnel.await().done().at("/manners/identifications").asInt());
        recorder.process.toHandle().destroy();
        recorder.await();
        List<String> words = MorseJudge.read(folder, "heard.cf32", 400_000).words();
        assertEquals(2, Collections.frequency(words, "E5E"), words.toString());
    }

    @Test
    void playRestsBetweenPassesAndRefusesOneThatIsTooLong() throws Exception {
        Files.write(folder.resolve("tone.cs8"), tone());
        String play = "play tone.cs8 --json --rate 2M --frequency 915M --radio hackrf:1 --duty-cycle ";
        air.warm("", play + "10%:1s").await().assertFails(2, "allows 100 ms in 1 s");
        assertEquals(List.of(), air.events("hackrf1", "mode tx"));
        assertEquals(
                6 << 18,
                air.warm("", play + "50%:1s --repeat 6")
                        .await()
                        .done()
                        .get("samples")
                        .asInt());
        assertEquals(0.38, worstShare("hackrf1", 1), 0.12);
    }

    /** A tone 125 kHz above the centre of 2 MS/s. */
    private static byte[] tone() {
        Samples tone = Fixtures.tone(1 << 18, 1.0 / 16, 0.25);
        byte[] bytes = new byte[2 * tone.capacity()];
        SampleFormat.CS8.encode(tone, 0, tone.capacity(), bytes);
        return bytes;
    }
}
