package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

class RadioAmplifierTest extends OnEmulatedAir {
    private static final String RADIOS = " --json --frequency 915M --tx-radio hackrf:1 --rx-radio hackrf:2";

    @Test
    void theHiddenAmplifierIsMeasuredAndPredistortedAndBothNodesUseThat() throws Exception {
        JsonNode result = air.warm("amplifier=on,snr=32", "pa measure --averages 32 -o amp" + RADIOS)
                .await()
                .done();
        assertEquals(28.3, result.get("aclr_before_db").asDouble(), 0.5);
        assertTrue(result.get("aclr_after_db").asDouble() > 39, result.toString());
        assertEquals(0, result.get("power_change_db").asDouble(), 0.2);
        assertEquals("measured", result.at("/rows/7/basis").asText());
        assertTrue(air.events("hackrf2", "burst .*").isEmpty());

        input(1000);
        String send = "send in --json --radio hackrf:1 --aclr 35 --dpd amp/dpd.json --frequency ";
        Run same = air.warm("", send + "915M").await();
        Run other = air.warm("", send + "868M --tx-gain 3").await();
        assertTrue(same.exit() == 0 && !same.err().contains("was made"), same.err());
        assertTrue(
                other.err().contains("made at 915 MHz, not 868 MHz")
                        && other.err().contains("transmit gains"),
                other.err());
        assertEquals("extrapolated", other.json().get("basis").asText());

        // With no limit, this amplifier leaves the replies at 28 dB.
        double repliesDb = aclrOfRepliesDb("--dpd amp/dpd.json --aclr 36");
        assertTrue(repliesDb >= 36, repliesDb + " dB");
    }

    /** As a third radio hears them. They have a frequency of their own, so that it hears nothing else. */
    private double aclrOfRepliesDb(String driveOptions) throws Exception {
        String twoWays = ",kind=full --feedback-frequency 935M";
        int starts = air.events("hackrf2", "mode rx").size();
        Child recorder =
                air.lowcrest("snr=50", "record --radio hackrf:2 --frequency 935M --rate 8M --rx-gain 40 -o heard");
        while (air.events("hackrf2", "mode rx").size() == starts) {
            assertTrue(recorder.process.isAlive());
            Thread.sleep(20);
        }
        WarmJvm.Command receiver = air.warm("amplifier=on", RECEIVE + MODULE + 2 + twoWays + " " + driveOptions);
        air.warm("", SEND + MODULE + 1 + twoWays + " --waveform ofdm --modulation qpsk")
                .await()
                .done();
        assertTrue(delivered(receiver).at("/replies/aclr_weaker_db").asDouble() >= 36);
        recorder.process.toHandle().destroy();
        recorder.await();
        return Run.of("analyze {} --json --bandwidth 2M --remove-dc", folder.resolve("heard"))
                .done()
                .get("aclr_db")
                .asDouble();
    }

    @Test
    void theLevelRisesNoFurtherOnceTheReceiverClips() throws Exception {
        Run run = air.warm("", "pa measure --bypassed --averages 4 --rx-gain 54" + RADIOS)
                .await();
        run.assertFails(1, "the receiver clipped");
        JsonNode rows = run.json().get("rows");
        assertTrue(run.json().get("stopped_by_clipping").asBoolean());
        assertTrue(rows.size() >= 2 && rows.size() <= 5, rows.toString());
    }
}
