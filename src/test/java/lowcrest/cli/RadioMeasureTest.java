package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.stats.Theory;
import org.junit.jupiter.api.Test;

class RadioMeasureTest extends OnEmulatedAir {
    /** The emulated noise is 8 dB under a signal at the least gain. */
    @Test
    void twoHostsMeasureTheKnownSnrAtEachGainAndTheRecordingAgrees() throws Exception {
        String options = "measure --json --frequency 915M --waveform ofdm,awpm --frames 30 --tx-gain 0,3 --feedback "
                + freeUdpAddress();
        WarmJvm.Command receiver =
                air.warm("snr=8", options + " --rx-radio soapy:driver=emulated,serial=2 --record run");
        air.await("soapy2", "mode rx");
        assertEquals(
                120,
                air.warm("", options + " --tx-radio hackrf:1")
                        .await()
                        .done()
                        .get("frames_sent")
                        .asInt());
        JsonNode rows = receiver.await().done().get("rows");

        for (JsonNode row : rows) {
            double snrDb = 8 + row.get("tx_gain_db").asDouble();
            assertEquals(snrDb, row.get("snr_db").asDouble(), 0.5);
            assertEquals(-snrDb, row.get("evm_db").asDouble(), 0.5);
            double rawBer = row.get("raw_ber").asDouble();
            assertTrue(
                    rawBer < Theory.berOnAwgn(Modulation.QPSK, Decibels.toPower(snrDb - 1))
                            && rawBer > Theory.berOnAwgn(Modulation.QPSK, Decibels.toPower(snrDb + 1)),
                    row.toString());
        }
        assertEquals(
                3,
                air.events("hackrf1", "gain tx .*").stream()
                        .mapToDouble(event -> event.number(1))
                        .max()
                        .orElseThrow());
        assertEquals(
                rows, Run.of("measure --json {}", folder.resolve("run")).done().get("rows"));
    }

    @Test
    void aHardDrivenAmplifierHurtsOfdmMoreAtEqualOutputPower() throws Exception {
        JsonNode rows = air.warm(
                        "amplifier=on,snr=35",
                        "measure --json --frequency 915M --tx-radio hackrf:1 --rx-radio hackrf:2 --waveform ofdm,sc-fde --frames 80 --tx-gain 6")
                .await()
                .done()
                .get("rows");
        JsonNode ofdm = rows.get(0);
        JsonNode single = rows.get(1);
        assertEquals(ofdm.get("power_dbfs").asDouble(), single.get("power_dbfs").asDouble(), 0.3);
        assertTrue(ofdm.get("evm_db").asDouble() > single.get("evm_db").asDouble() + 3);
        assertTrue(ofdm.get("aclr_db").asDouble() < single.get("aclr_db").asDouble() - 1);
        assertTrue(ofdm.get("papr_db").asDouble() < ofdm.get("ideal_papr_db").asDouble() - 3);
    }

    @Test
    void aSenderThatIsNotAnsweredOnlyProbesAndGivesUp() throws Exception {
        air.warm("", "measure --frequency 915M --tx-radio hackrf:1 --timeout 3 --feedback " + freeUdpAddress())
                .await()
                .assertFails(1, "no answer from the receiver after 0");
        assertTrue(air.events("hackrf1", "burst .*").stream()
                        .mapToDouble(burst -> burst.number(1))
                        .sum()
                < 0.01);
    }
}
