package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of docs/hardware.md, judged by what the emulated radios logged. */
class RadioSafetyTest extends OnEmulatedAir {
    @Test
    void nothingIsEvenOpenedWithoutAFrequencyFromTheUser() throws Exception {
        Run.of("send {} --radio {} --frequency 915M --json", folder.resolve("in"), folder.resolve("tagged"))
                .done();
        for (String command : List.of(
                "send in --radio hackrf",
                "play tagged --radio hackrf",
                "link in -o out --tx-radio hackrf:1 --rx-radio hackrf:2",
                "receive -o out --radio hackrf --feedback air")) {
            air.warm("", command).await().assertFails(2, "needs --frequency");
        }
        assertEquals(List.of(), air.events(".*", ".*"));
    }

    /** Another program has left the HackRF at full gain. */
    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", "soapy:driver=hackrf,serial=1", MODULE + "1"})
    void tenBytesGoOutAtTheLeastGainWithAmplifierAndBiasOff(String radio) throws Exception {
        input(10);
        air.start("", Run.words("hackrf_transfer -d 1 -t in -f 915000000 -x 47 -a 1 -p 1"))
                .await();
        double startS = EmulatedAir.nowS();
        Files.writeString(folder.resolve("c.toml"), "frequency = \"915MHz\"");
        WarmJvm.Command receiver = air.warm("", RECEIVE + "hackrf:2");
        air.await("hackrf2", "mode rx");
        air.warm("", "send in --config c.toml --json --radio " + radio).await().done();
        delivered(receiver);
        List<EmulatedAir.Event> gains = air.events(".*1", "gain tx .*").stream()
                .filter(event -> event.timeS() > startS)
                .toList();
        assertEquals(Set.of(0.0), gains.stream().map(event -> event.number(1)).collect(Collectors.toSet()));
        assertTrue(air.events(".*", "(amp|bias) 1").stream().allMatch(event -> event.timeS() < startS));
        assertEquals(List.of(), air.events("hackrf2", "mode tx"));
    }

    /** As a bladeRF 2.0 does. This receiver hears nothing, so no burst of its own ever lowers the gain. */
    @Test
    void aRadioThatUnmutesAsItsStreamIsSetUpWaitsAtItsLeastGain() throws Exception {
        air.warm("", RECEIVE + MODULE + "1,kind=unmuting --feedback air");
        air.await("soapy1", "mode rx");
        List<Double> gainsDb = air.events("soapy1", "gain tx .*").stream()
                .map(event -> event.number(1))
                .toList();
        assertEquals(List.of(37.0, 0.0), gainsDb.subList(gainsDb.size() - 2, gainsDb.size()));
    }

    /** That library starts each burst with what it last received. */
    @Test
    void aLibhackrfOf2021ReceivesButNeverTransmits() throws Exception {
        air.jvm = EmulatedAir.SCALAR_JVM;
        for (String radio : List.of("hackrf:1", "soapy:driver=hackrf,serial=1")) {
            withLibhackrfOf2021(SEND + radio + " --feedback air --timeout 1")
                    .assertFails(3, "libhackrf 2021.03.1 would transmit stale samples");
        }
        Run recorded = withLibhackrfOf2021("record -o heard --samples 200000 --frequency 915M --json --radio hackrf:1");
        assertEquals(200_000, recorded.done().get("samples").asLong());
        assertEquals(List.of(), air.events(".*", "mode tx"));
    }

    private Run withLibhackrfOf2021(String command) throws Exception {
        Path library = Path.of("target/native/lib/libhackrf-2021.so").toAbsolutePath();
        List<String> line = new ArrayList<>(List.of("env", "LOWCREST_LIBHACKRF=" + library));
        line.addAll(Run.java(air.jvm, command));
        return air.start("", line).await();
    }

    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", "soapy:driver=hackrf,serial=1", MODULE + "1"})
    void anInterruptStopsTheTransmitterWithinASecond(String radio) throws Exception {
        air.jvm = EmulatedAir.SCALAR_JVM;
        Child sender = air.lowcrest("", SEND + radio + " --repeat 1000 --rate 2M --waveform ofdm --modulation qpsk");
        air.awaitData(".*1");
        double interruptedS = EmulatedAir.nowS();
        sender.process.destroy();
        sender.await();
        assertOffWithinASecondOf(interruptedS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", "soapy:driver=hackrf,serial=1"})
    void anInterruptSwitchesOffTheBiasTeeAndAmplifierThatWereAskedFor(String radio) throws Exception {
        air.jvm = EmulatedAir.SCALAR_JVM;
        Child recorder = air.lowcrest("", "record -o heard --frequency 915M --bias-tee --amp --radio " + radio);
        air.await("hackrf1", "mode rx");
        recorder.process.destroy();
        recorder.await();
        for (String what : List.of("bias", "amp")) {
            List<Double> values = air.events("hackrf1", what + " .").stream()
                    .map(event -> event.number(0))
                    .toList();
            assertTrue(values.contains(1.0) && values.get(values.size() - 1) == 0, what + values);
        }
    }

    /** The error is the receiving node's: its output closes. */
    @Test
    void anErrorStopsTheTransmitterWithinASecond() throws Exception {
        input(5_000_000);
        List<String> command = new ArrayList<>(List.of("sh", "-c", "\"$@\" | head -c 20000 >part", "sh"));
        command.addAll(Run.java(
                EmulatedAir.JVM,
                "link in -o - --waveform ofdm --frequency 915M --tx-radio hackrf:1 --rx-radio hackrf:2"));
        Child link = air.start("", command);
        while (!Files.exists(folder.resolve("part")) || Files.size(folder.resolve("part")) < 20_000) {
            assertTrue(link.process.isAlive() || Files.size(folder.resolve("part")) == 20_000, "the link ended early");
            Thread.sleep(10);
        }
        double failedS = EmulatedAir.nowS();
        String errors = link.await().err();
        assertTrue(errors.contains("cannot write standard output"), errors);
        assertOffWithinASecondOf(failedS);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void withoutFeedbackASenderFallsBackOnProbesAndThenGivesUp(boolean overAir) throws Exception {
        input(20_000_000);
        String feedback = " --feedback " + (overAir ? "air" : freeUdpAddress());
        WarmJvm.Command receiver = air.warm("", RECEIVE + "hackrf:2" + feedback);
        air.await("hackrf2", "mode rx");
        WarmJvm.Command sender = air.warm("", SEND + "hackrf:1 --timeout 6" + feedback);
        air.awaitData("hackrf1");
        Thread.sleep(1000);
        receiver.close();
        double lastFeedbackS = EmulatedAir.nowS();
        double quietS = lastFeedbackS + 3.1;
        sender.await().assertFails(1, "nothing new was acknowledged in 6 s");
        double spanS = EmulatedAir.nowS() - quietS;
        List<EmulatedAir.Event> bursts = air.events("hackrf1", "burst .*").stream()
                .filter(burst -> burst.number(0) + burst.number(1) > quietS)
                .toList();
        assertFalse(bursts.isEmpty());
        // A probe with the long preamble lasts 4 ms. Over the air a burst is four probes, of which two have it.
        double longestS = overAir ? 0.012 : 0.005;
        assertTrue(bursts.stream().allMatch(burst -> burst.number(1) < longestS), bursts.toString());
        assertTrue(bursts.stream().mapToDouble(burst -> burst.number(1)).sum() < 0.05 * spanS);
        assertOffWithinASecondOf(lastFeedbackS + 6);
    }

    @Test
    void aReceiverRepliesOnlyWhenItHearsASender() throws Exception {
        air.warm("", RECEIVE + "hackrf:2 --feedback air --timeout 1").await().assertFails(1, "no frame was heard");
        assertEquals(List.of(), air.events(".*", "mode tx"));
    }

    /** The address is refused before any socket or radio is opened. */
    @Test
    void feedbackBeyondLoopbackNeedsAKey() throws Exception {
        air.warm("", SEND + "hackrf --feedback udp://0.0.0.0:4000").await().assertFails(2, "--key-file");
        assertEquals(List.of(), air.events(".*", ".*"));
    }

    @Test
    void feedbackWithTheWrongKeyNeverUnlocksTheSender() throws Exception {
        Files.writeString(folder.resolve("a"), "one secret of some length");
        Files.writeString(folder.resolve("b"), "another secret altogether");
        String feedback = " --feedback " + freeUdpAddress().replace("127.0.0.1", "");
        air.warm("", RECEIVE + "hackrf:2 --key-file a" + feedback);
        air.await("hackrf2", "mode rx");
        Run sent = air.warm("", SEND + "hackrf:1 --timeout 1 --key-file b" + feedback)
                .await();
        sent.assertFails(1, "--key-file");
        assertEquals(0, sent.json().get("frames_sent").asInt());
        assertEquals(0, sent.json().get("feedback_bytes").asInt());
        // In its one second it keeps to 5% of the time, and may end on a long probe of 12.5 ms.
        double sentS = air.events("hackrf1", "burst .*").stream()
                .mapToDouble(burst -> burst.number(1))
                .sum();
        assertTrue(sentS < 0.05 + 0.0125, sentS + " s");
    }

    private void assertOffWithinASecondOf(double timeS) throws IOException {
        double lastOnS = air.events(".*1", "mode tx").stream()
                .mapToDouble(EmulatedAir.Event::timeS)
                .max()
                .orElseThrow();
        double offAfterS = air.events(".*1", "mode off").stream()
                        .mapToDouble(EmulatedAir.Event::timeS)
                        .filter(offS -> offS > lastOnS)
                        .min()
                        .orElseThrow(() -> new AssertionError("the transmitter never went off"))
                - timeS;
        double silentAfterS = air.events(".*1", "burst .*").stream()
                        .mapToDouble(burst -> burst.number(0) + burst.number(1))
                        .max()
                        .orElseThrow()
                - timeS;
        assertTrue(offAfterS < 1, "the transmitter went off after " + offAfterS + " s");
        assertTrue(silentAfterS < 1, "the last burst ended after " + silentAfterS + " s");
    }
}
