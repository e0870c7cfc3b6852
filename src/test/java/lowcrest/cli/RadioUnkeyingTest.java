package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ctrl-Z, a stalled pipe and {@code kill -9}, through the launcher, timed by what the emulated radios logged. */
class RadioUnkeyingTest extends OnEmulatedAir {
    private static final double LIMIT_S = 2;
    private static final String HACKRF_MODULE = "soapy:driver=hackrf,serial=1";
    private static final String AT_8M = " --format cs8 --rate 8M --frequency 915M --json --radio ";

    /** A quarter of a second at that rate. No sample is zero, so the log's bursts account for every one. */
    private static final int SAMPLES = 2_000_000;

    /** Slow enough for the scalar kernels on a busy machine, where a one-way link would lose a frame to any underrun. */
    private static final String SLOW_RADIO = " --rate 1M --radio-rate 2M";

    private static final String SLOW_LINK = SLOW_RADIO + " --waveform ofdm --modulation 16qam --code conv-3/4";

    private static Launcher launcher;

    @BeforeAll
    static void layOut(@TempDir Path archive) throws IOException {
        launcher = new Launcher(archive, EmulatedAir.SCALAR_JVM);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", HACKRF_MODULE, MODULE + "1"})
    void ctrlZUnkeysAndFgSendsTheRest(String radio) throws Exception {
        Child player = playing(radio, 6);
        double stoppedS = signalGroup("TSTP", player);
        double offS = awaitOff(stoppedS);
        awaitState("T", player.process.toHandle());
        double continuedS = signalGroup("CONT", player);

        Run run = player.await();
        assertTrue(air.awaitAfter(offS, ".*1", "mode tx").timeS() > continuedS);
        assertPausedOnceAndSent(6, run);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", HACKRF_MODULE, MODULE + "1"})
    void aStalledPipeUnkeysUntilItFlowsAgain(String radio) throws Exception {
        Child player = air.start("", launcher.job("play -" + AT_8M + radio));
        try (OutputStream pipe = player.process.getOutputStream()) {
            pipe.write(carrier());
            pipe.flush();
            double offS = awaitOff(
                    Math.max(EmulatedAir.nowS(), air.await(".*1", "mode tx").timeS()));
            Thread.sleep(300);
            double flowingS = EmulatedAir.nowS();
            pipe.write(carrier());
            assertTrue(air.awaitAfter(offS, ".*1", "mode tx").timeS() > flowingS);
        }
        assertPausedOnceAndSent(2, player.await());
    }

    /** While it waits, a sender keys only for the probe a second that keeps its receiver listening. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSenderWhosePipeStallsUnkeysAndStillDelivers(boolean withFeedback) throws Exception {
        input(30_000);
        byte[] file = Files.readAllBytes(folder.resolve("in"));
        String feedback = withFeedback ? " --feedback " + freeUdpAddress() : "";
        WarmJvm.Command receiver = air.warm("", RECEIVE + "hackrf:2" + SLOW_RADIO + feedback);
        air.await("hackrf2", "mode rx");
        Child sender =
                air.start("", launcher.job("send - --frequency 915M --json --radio hackrf:1" + SLOW_LINK + feedback));
        try (OutputStream pipe = sender.process.getOutputStream()) {
            pipe.write(file, 0, file.length / 2);
            pipe.flush();
            air.awaitData("hackrf1");
            double offS = awaitOff(air.events("hackrf1", "mode tx").stream()
                    .mapToDouble(EmulatedAir.Event::timeS)
                    .max()
                    .orElseThrow());
            double probeS = air.awaitAfter(offS, "hackrf1", "mode tx").timeS();
            assertTrue(air.awaitAfter(probeS, "hackrf1", "mode off").timeS() - probeS < 0.3);
            pipe.write(file, file.length / 2, file.length / 2);
        }
        sender.await().done();
        delivered(receiver);
    }

    /** The stop is longer than either driver waits for a silent radio, and each node has one. */
    @Test
    void aOneWayTransferSurvivesCtrlZ() throws Exception {
        input(150_000);
        Child receiver = air.start("", launcher.job(RECEIVE + MODULE + "2" + SLOW_RADIO));
        air.await("soapy2", "mode rx");
        Child sender = air.start("", launcher.job(SEND + "hackrf:1" + SLOW_LINK));
        air.awaitData("hackrf1");
        awaitOff(signalGroup("TSTP", sender));
        Thread.sleep(500);
        signalGroup("TSTP", receiver);
        Thread.sleep(2100);
        signalGroup("CONT", receiver);
        Thread.sleep(300);
        signalGroup("CONT", sender);

        assertEquals(1, sender.await().done().get("pauses").asInt());
        receiver.await().done();
        assertEquals(-1, Files.mismatch(folder.resolve("in"), folder.resolve("out")));
    }

    /** SIGSTOP cannot be caught, so the radio stays keyed and runs dry. */
    @Test
    void theTerminalDoesNotStopATransmitterAndSigstopIsCounted() throws Exception {
        Child player = playing("hackrf:1", 8);
        signalGroup("TTIN", player);
        double sentS = signalGroup("TTOU", player);
        while (air.events("hackrf1", "burst .*").stream().noneMatch(burst -> burst.number(0) > sentS + 0.1)) {
            assertFalse(state(player.process.toHandle()).matches("[TZ]"));
            Thread.sleep(20);
        }
        signalGroup("STOP", player);
        Thread.sleep(1300);
        signalGroup("CONT", player);
        assertTrue(player.await().done().get("underruns").asInt() > 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hackrf:1", HACKRF_MODULE})
    void aHackRfIsSwitchedOffWhenItsWholeJobIsKilled(String radio) throws Exception {
        Child player = playing(radio + " --amp", 100);
        ProcessHandle guard = guardOf(player);
        double killedS = signalGroup("KILL", player);
        awaitState("Z", guard);
        assertTrue(air.awaitAfter(killedS, "hackrf1", "amp 0").timeS() < killedS + LIMIT_S);
        awaitOff(killedS);
    }

    @Test
    void theGuardLetsANewOwnerHaveTheRadioAtOnce() throws Exception {
        air.warm("", "devices").await();
        Child player = playing("hackrf:1", 100);
        ProcessHandle guard = guardOf(player);
        double killedS = EmulatedAir.nowS();
        player.process.destroyForcibly();
        WarmJvm.Command next = air.warm("", "play carrier" + AT_8M + "hackrf:1");
        double offS = awaitOff(killedS);
        next.await().done();
        awaitState("Z", guard);
        assertEquals(0.25, sentS(air.awaitAfter(offS, "hackrf1", "mode tx").timeS()), 0.01);
    }

    @Test
    void aHackRfThatWasLeftKeyedIsSwitchedOffAsItIsOpened() throws Exception {
        Files.write(folder.resolve("carrier"), carrier());
        Child other = air.start("", Run.words("hackrf_transfer -d 1 -t carrier -R -f 915000000"));
        double onS = air.await("hackrf1", "mode tx").timeS();
        other.close();
        air.warm("", SEND + "hackrf:1 --aclr 60").await().assertFails(2, "converter");
        List<String> afterwards = air.events("hackrf1", "open|close|mode .*").stream()
                .filter(event -> event.timeS() > onS)
                .map(event -> event.what() + event.values())
                .toList();
        assertEquals(List.of("open[]", "mode[off]", "close[]", "open[]"), afterwards.subList(0, 4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theGuardIsGoneOnceLowcrestEnds(boolean interrupted) throws Exception {
        Child player = playing("hackrf:1", interrupted ? 100 : 4);
        ProcessHandle guard = guardOf(player);
        if (interrupted) {
            signalGroup("TERM", player);
        }
        player.await();
        assertFalse(guard.isAlive());
        assertEquals(1, air.events("hackrf1", "open").size());
    }

    private Child playing(String radio, int passes) throws Exception {
        Files.write(folder.resolve("carrier"), carrier());
        Child player = air.start("", launcher.job("play carrier --repeat " + passes + AT_8M + radio));
        air.awaitData(".*1");
        return player;
    }

    private static byte[] carrier() {
        byte[] bytes = new byte[2 * SAMPLES];
        Arrays.fill(bytes, (byte) 30);
        return bytes;
    }

    /** Returns when the transmitter went off, which must be within the limit of {@code causeS}. */
    private double awaitOff(double causeS) throws Exception {
        while (EmulatedAir.nowS() < causeS + LIMIT_S
                && air.events(".*1", "mode off").stream().noneMatch(event -> event.timeS() > causeS)) {
            Thread.sleep(20);
        }
        return air.events(".*1", "mode off").stream()
                .mapToDouble(EmulatedAir.Event::timeS)
                .filter(timeS -> timeS > causeS && timeS < causeS + LIMIT_S)
                .findFirst()
                .orElseThrow(() -> new AssertionError("the transmitter was still on after " + LIMIT_S + " s"));
    }

    private void assertPausedOnceAndSent(int passes, Run run) throws IOException {
        JsonNode result = run.done();
        assertEquals(1, result.get("pauses").asInt());
        assertTrue(run.err().contains("the transmitter paused 1 time"), run.err());
        assertEquals(passes * SAMPLES, result.get("samples").asInt());
        assertEquals(passes * 0.25, sentS(0), 0.002);
    }

    private double sentS(double sinceS) throws IOException {
        return air.events(".*1", "burst .*").stream()
                .filter(burst -> burst.number(0) > sinceS)
                .mapToDouble(burst -> burst.number(1))
                .sum();
    }

    /** Returns the time just before the signal. */
    private double signalGroup(String signal, Child job) throws Exception {
        double nowS = EmulatedAir.nowS();
        Run kill = Run.process(folder, List.of("bash", "-c", "kill -s " + signal + " -- -" + job.process.pid()));
        assertEquals(0, kill.exit(), kill.err());
        return nowS;
    }

    private static ProcessHandle guardOf(Child job) {
        return job.process
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains("HackRfGuard"))
                .findFirst()
                .orElseThrow();
    }

    private static void awaitState(String wanted, ProcessHandle process) throws Exception {
        for (double startS = EmulatedAir.nowS(); !state(process).equals(wanted); Thread.sleep(10)) {
            assertTrue(EmulatedAir.nowS() < startS + 5, "the process never reached the state " + wanted);
        }
    }

    /** As {@code ps} gives it: T is stopped, and Z has ended. */
    private static String state(ProcessHandle process) throws IOException {
        try {
            return Files.readString(Path.of("/proc/" + process.pid() + "/stat")).replaceFirst("(?s).*\\) (.).*", "$1");
        } catch (IOException e) {
            // A process that is reaped during the read gives "No such process", and not a missing file.
            if (process.isAlive()) {
                throw e;
            }
            return "Z";
        }
    }
}
