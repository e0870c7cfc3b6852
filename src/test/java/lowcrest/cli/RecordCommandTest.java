package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.recording.Capture;
import lowcrest.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordCommandTest extends OnEmulatedAir {
    @ParameterizedTest
    @CsvSource({"a.sigmf-data, '" + MODULE + "2', at least", "a.sigmf, hackrf:2, nearby"})
    void aKilledRecordingOpensAndShowsItsOverruns(String name, String radio, String loss) throws Exception {
        Child recorder =
                air.lowcrest("overrun=0.2", "record --frequency 915M --rate 2M -o " + name + " --radio " + radio);
        Path file = folder.resolve(name);
        while (file.toFile().length() < 4_000_000 && recorder.process.isAlive()) {
            Thread.sleep(20);
        }
        recorder.process.destroyForcibly().waitFor();

        Recordings.Read read = Recordings.read(file);
        assertTrue(read.samples().capacity() > 500_000);
        assertEquals(2e6, read.metadata().sampleRateHz().orElseThrow());
        assertEquals(915e6, read.metadata().frequencyHz().orElseThrow());
        List<Capture> captures = read.metadata().captures();
        assertTrue(captures.get(1).lostSince(captures.get(0)) > 0);
        assertTrue(captures.stream()
                .anyMatch(capture -> loss.equals(capture.other().get("lowcrest:loss"))));
    }

    @ParameterizedTest
    @CsvSource({"a.mat, true", "a.mat, false", "a.npy, true", "a.wv, true", "a.wav, false"})
    void anUnplugLeavesAFinishedFileAndAKillAllItsSamples(String name, boolean unplugged) throws Exception {
        Child recorder = air.lowcrest(
                unplugged ? "unplug=0.5" : "",
                "record --frequency 915M --rate 2M --duration 60 --radio hackrf:2 -o " + name);
        Path file = folder.resolve(name);
        if (unplugged) {
            recorder.await().assertFails(3, "plug it in again");
        } else {
            while (file.toFile().length() < 2_000_000 && recorder.process.isAlive()) {
                Thread.sleep(20);
            }
            recorder.process.destroyForcibly().waitFor();
        }
        Recordings.Read read = Recordings.read(file);
        long bytes = (long) read.samples().capacity() * (name.startsWith("a.w") ? 4 : 8);
        assertTrue(bytes > 100_000 && Files.size(file) - bytes < 1000, bytes + " of " + Files.size(file));
        if (unplugged) {
            read.warning("");
        }
    }

    @ParameterizedTest
    @CsvSource({"link in -o out --repeat 100 --feedback none", "measure --waveform ofdm --frames 5000"})
    void whatWasHeardBeforeAnUnplugIsKept(String command) throws Exception {
        air.lowcrest(
                        "unplug=0.5",
                        command
                                + " --rate 2M --frequency 915M --tx-radio hackrf:1 --rx-radio hackrf:2 --record heard.cs8")
                .await()
                .assertFails(3, "hackrf:");
        assertTrue(Files.size(folder.resolve("heard.cs8")) > 100_000);
    }

    @Test
    void forceKeepsTheOldRecordingIfNoSampleComes() throws Exception {
        Path old = Files.writeString(folder.resolve("a.cs8"), "old!");
        air.lowcrest("unplug=0.000001", "record --frequency 915M --rate 2M --force -o a.cs8 --radio hackrf:2")
                .await()
                .assertFails(3, "hackrf:2");
        assertEquals("old!", Files.readString(old));
    }

    @Test
    void theJunkAtAStreamsStartIsLeftOut() throws Exception {
        air.warm("junk=0.004", "record --frequency 915M --samples 20k --radio hackrf:2 -o quiet --json")
                .await()
                .done();
        Samples heard = Recordings.read(folder.resolve("quiet.sigmf-data")).samples();
        assertEquals(20_000, heard.capacity());
        assertTrue(Arithmetic.peakPower(heard, 0, 20_000) < 0.01);
    }
}
