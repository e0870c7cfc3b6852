package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadioTransferTest extends OnEmulatedAir {
    @ParameterizedTest
    @CsvSource({"hackrf:, 200000", "'soapy:driver=hackrf,serial=', 600000", "'soapy:driver=emulated,serial=', 10"})
    void twoProcessesTakeTurnsWithTheSenderFirst(String radio, int bytes) throws Exception {
        input(bytes);
        WarmJvm.Command sender = air.warm("", SEND + radio + "1 --feedback air");
        air.await(".*1", "burst .*");
        delivered(air.warm("", RECEIVE + radio + "2 --feedback air"));
        JsonNode sent = sender.await().done();
        assertTrue(sent.get("acknowledged").asBoolean());
        assertTrue(sent.get("modes").toString().contains("qam"), sent.toString());
    }

    @ParameterizedTest
    @CsvSource({"hackrf:", "'soapy:driver=emulated,serial='"})
    void everyOverrunIsCountedAndTheFileStillArrives(String radio) throws Exception {
        input(1_000_000);
        Files.writeString(folder.resolve("key"), "a secret of sufficient length\n");
        String feedback = " --key-file key --feedback " + freeUdpAddress();
        WarmJvm.Command receiver =
                air.warm("overrun=0.15,short-reads=0.1,timeouts=0.05", RECEIVE + radio + "2" + feedback);
        air.await(".*2", "mode rx");
        air.warm("short-reads=0.1,timeouts=0.05", SEND + radio + "1" + feedback)
                .await()
                .done();
        long counted = delivered(receiver).get("overruns").asLong();
        // A stream can be stopped between its last overrun and the read that would have told of it.
        int injected = air.events(".*2", "overrun injected .*").size();
        assertTrue(injected > 4 && counted >= injected - 1, counted + " of " + injected);
    }

    /** The crystals are 20 ppm fast and slow, which parts the carriers by a bandwidth and a half. */
    @ParameterizedTest
    @CsvSource({"0, 40", "'20,-20', 0"})
    void aNarrowChannelDeliversAndTheReceiverSaysWhatCorrectionItSees(String correction, double seenPpm)
            throws Exception {
        input(10_000);
        JsonNode result = delivered(air.warm(
                "",
                "link in -o out --json --frequency 915M --width 25k --feedback air --tx-radio hackrf:1 --rx-radio hackrf:2 --correction "
                        + correction));
        assertTrue(result.get("acknowledged").asBoolean());
        assertEquals(seenPpm, result.get("correction_ppm").asDouble(), 0.1);
        // A receiver is tuned aside, so each burst must follow a tuning back to the carrier.
        double tunedHz = Double.NaN;
        for (EmulatedAir.Event event : air.events("hackrf1", "frequency .*|mode tx")) {
            if (event.what().equals("frequency")) {
                tunedHz = event.number(0);
            } else {
                assertEquals(915e6 * (1 - 1e-6 * (40 - seenPpm) / 2), tunedHz, 2);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"900", "1,5"})
    void aCorrectionThatCannotBeMeantIsRefusedBeforeTheRadioOpens(String correction) throws Exception {
        air.warm("", SEND + "hackrf:1 --correction " + correction).await().assertFails(2, "within ±500 ppm");
        assertEquals(List.of(), air.events(".*", "open"));
    }

    @Test
    void gmcIsLoadedFromTheFeedback() throws Exception {
        input(600_000);
        String feedback = " --feedback " + freeUdpAddress();
        WarmJvm.Command receiver = air.warm("", RECEIVE + "hackrf:2" + feedback);
        air.await("hackrf2", "mode rx");
        JsonNode sent = air.warm("", SEND + "hackrf:1 --waveform gmc:loading=on --modulation 16qam" + feedback)
                .await()
                .done();
        delivered(receiver);
        assertTrue(sent.get("modes").toString().contains("gmc loaded"), sent.toString());
    }

    @Test
    void aHackRfReachesAReceiveOnlyRadioAtAnotherRate() throws Exception {
        input(20_000);
        String radio = MODULE + "2,kind=rx-only --profile rtl-sdr";
        air.warm("", RECEIVE + radio + " --feedback air").await().assertFails(2, "--feedback udp");
        WarmJvm.Command receiver = air.warm("", RECEIVE + radio);
        air.await("soapy2", "mode rx");
        JsonNode sent = air.warm("", SEND + "hackrf --profile rtl-sdr --repeat --tuning-offset 1.5M")
                .await()
                .done();
        assertEquals(2.4e6, delivered(receiver).at("/rx_radio/sample_rate_hz").asDouble());
        assertEquals(8e6, air.await("hackrf1", "rate .*").number(0));
        assertEquals(916.5e6, sent.at("/tx_radio/frequency_hz").asDouble());
        assertFalse(sent.get("acknowledged").asBoolean());
    }

    @Test
    void aFileThatFailsItsHashIsNeverAcknowledged() throws Exception {
        input(2_000_000);
        String feedback = " --feedback " + freeUdpAddress();
        WarmJvm.Command receiver = air.warm("", RECEIVE + "hackrf:2" + feedback);
        air.await("hackrf2", "mode rx");
        WarmJvm.Command sender = air.warm("", SEND + "hackrf:1 --timeout 2" + feedback);
        air.awaitData("hackrf1");
        try (Stream<Path> files = Files.list(folder);
                FileChannel part = FileChannel.open(
                        files.filter(file -> file.toString().endsWith(".part"))
                                .findFirst()
                                .orElseThrow(),
                        StandardOpenOption.WRITE)) {
            // The bytes just written are the ones that the receiver has yet to read back.
            while (receiver.isAlive()) {
                part.write(ByteBuffer.allocate(100), Math.max(0, part.size() - 100));
                Thread.sleep(5);
            }
        }
        receiver.await().assertFails(1, "SHA-256 differs");
        sender.await().assertFails(1, "SHA-256 differs");
    }

    @Test
    void aFullDuplexRadioDeliversToItself() throws Exception {
        String radio = MODULE + "1,kind=full";
        delivered(air.warm("", "link in -o out --json --frequency 915M --tx-radio " + radio + " --rx-radio " + radio));
        assertEquals(1, air.events(".*", "open").size());
    }

    @Test
    void aFeedbackFrequencyAvoidsTakingTurns() throws Exception {
        delivered(air.warm(
                "",
                "link in -o out --json --frequency 915M --feedback air --feedback-frequency 935M --tx-radio " + MODULE
                        + "1,kind=full --rx-radio " + MODULE + "2,kind=full"));
        assertFalse(air.events("soapy1", "mode tx rx").isEmpty()
                || air.events("soapy2", "burst .*").isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"25, 35, true", "50, 0, false"})
    void theReceiversGainFollowsTheSignal(int snrDb, int transmitGainDb, boolean clips) throws Exception {
        JsonNode result = delivered(air.warm(
                "snr=" + snrDb,
                "link in -o out --json --frequency 915M --tx-radio hackrf --rx-radio hackrf --tx-gain " + transmitGainDb
                        + (clips ? "" : " --backoff 30")));
        double gainDb = result.at("/rx_radio/gains_db/LNA").asDouble()
                + result.at("/rx_radio/gains_db/VGA").asDouble();
        assertEquals(clips ? 2 : 55, gainDb, 9);
        assertEquals(clips, result.get("clipped_samples").asLong() > 0);
    }

    @Test
    void standardInputStreamsToStandardOutputAsItComes() throws Exception {
        Child link = air.lowcrest(
                "",
                "link - -o - --waveform ofdm --frequency 915M --feedback air --tx-radio hackrf:1 --rx-radio hackrf:2");
        try (OutputStream in = link.process.getOutputStream()) {
            in.write("first ".getBytes(StandardCharsets.US_ASCII));
            in.flush();
            while (link.outputSoFar().isEmpty() && link.process.isAlive()) {
                Thread.sleep(20);
            }
            in.write("second".getBytes(StandardCharsets.US_ASCII));
        }
        Run run = link.await();
        assertEquals(List.of(0, "first second"), List.of(run.exit(), run.out()), run.err());
    }

    @Test
    void whatDebiansHackrfTransferRecordsIsDecoded() throws Exception {
        input(5000);
        WarmJvm.Command sender = air.warm("", SEND + "hackrf:1 --repeat 2000");
        air.await("hackrf1", "burst .*");
        Thread.sleep(500);
        assertEquals(
                0,
                air.start(
                                "",
                                Run.words(
                                        "hackrf_transfer -d 2 -r raw.cs8 -f 915000000 -s 8000000 -l 16 -g 20 -n 1000000"))
                        .await()
                        .exit());
        sender.close();
        delivered(air.warm("", "receive --radio raw.cs8 -o out --json"));
    }

    @Test
    void eitherNodeMayBeKilledAndStartedAgain() throws Exception {
        air.jvm = EmulatedAir.SCALAR_JVM;
        String options = " --rate 1M --feedback " + freeUdpAddress();
        String send = SEND + MODULE + "1 --waveform ofdm --modulation 16qam --code conv-3/4" + options;
        String receive = RECEIVE + MODULE + "2" + options;
        Child sender = air.lowcrest("", send);
        long receiverHadBytes = killAfter(50_000, air.lowcrest("", receive));
        Child receiver = air.lowcrest("", receive);
        long senderHadBytes = killAfter(120_000, sender);
        JsonNode sent = air.lowcrest("", send).await().done();
        JsonNode heard = receiver.await().done();

        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
        assertTrue(sent.get("acknowledged").asBoolean());
        assertTrue(
                heard.get("resumed_bytes").asLong() > 0.9 * (double) receiverHadBytes, receiverHadBytes + " " + heard);
        assertTrue(sent.get("resumed_bytes").asLong() > 0.9 * (double) senderHadBytes, senderHadBytes + " " + sent);
        assertTrue(heard.get("duplicate_bytes").asLong() < 0.1 * (double) receiverHadBytes, heard.toString());
    }

    /** Returns the bytes that had arrived by the node's death. */
    private long killAfter(long bytes, Child node) throws Exception {
        while (rightBytesSoFar() < bytes) {
            assertTrue(node.process.isAlive(), "the node ended by itself");
            Thread.sleep(20);
        }
        node.process.destroyForcibly().waitFor();
        return rightBytesSoFar();
    }

    /** By the partial file alone, whatever its state says. */
    private long rightBytesSoFar() throws IOException {
        Path partial = folder.resolve("out.lowcrest.part");
        byte[] held = Files.exists(partial) ? Files.readAllBytes(partial) : new byte[0];
        byte[] sent = Files.readAllBytes(folder.resolve("in"));
        return IntStream.range(0, held.length).filter(n -> held[n] == sent[n]).count();
    }

    @Test
    void aRecordingPlayedAndRecordedAgainStillDecodesEvenIfTheRecorderIsKilled() throws Exception {
        input(10_000);
        Run.of("send {} --radio {} --profile narrow --json", folder.resolve("in"), folder.resolve("sent"))
                .done();
        Child recorder =
                air.lowcrest("", "record -o heard --frequency 915M --rate 2.4M --radio " + MODULE + "2,kind=rx-only");
        air.await("soapy2", "mode rx");
        JsonNode played = air.warm("", "play sent --repeat 2 --radio hackrf --frequency 915M --json")
                .await()
                .done();
        assertEquals(
                2 * Files.size(folder.resolve("sent.sigmf-data")) / 8,
                played.get("samples").asLong());
        recorder.process.destroyForcibly().waitFor();
        delivered(air.warm("", "receive --radio heard --profile narrow -o out --json"));
    }
}
