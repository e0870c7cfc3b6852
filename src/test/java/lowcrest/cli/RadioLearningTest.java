package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import lowcrest.Fixtures;
import lowcrest.Goldens;
import lowcrest.config.Amplifiers;
import org.junit.jupiter.api.Test;

/** Learning the emulated radios' own amplifier, whose ACLR is 28 dB at −12 dBFS with no predistortion. */
class RadioLearningTest extends OnEmulatedAir {
    private static final String COUPLED = "amplifier=on,snr=50";
    private static final String FULL = MODULE + "1,kind=full";
    private static final String LEARN = " --rate 2M --pa learn --waveform ofdm";

    @Test
    void aFullDuplexRadioObservesItselfAndItsModelKnowsItsTuning() throws Exception {
        input(400_000);
        Run run = air.warm(COUPLED, SEND + FULL + LEARN + " --observe " + FULL + " --save-pa model.json")
                .await();
        JsonNode sent = run.done();
        Goldens.assertKept(
                "keys/observer.txt",
                Goldens.keys("send ", sent).stream()
                        .filter(key -> key.contains("observe"))
                        .toList());
        assertTrue(
                sent.path("observed_frames").asLong() > 50
                        && sent.path("observed_aclr_db").asDouble() >= 40,
                run.out() + run.err());
        // How far the cap gets from its first −16.5 dBFS depends on the time that the learner's thread is given.
        assertTrue(sent.at("/learning/cap_dbfs").asDouble() > -14, run.out());
        assertEquals(0, sent.at("/tx_radio/gains_db/VGA").asDouble());

        input(1000);
        Run moved = air.warm(
                        COUPLED,
                        "send in --frequency 905M --tx-gain 1 --rate 2M --pa learn:from=model.json --observe " + FULL
                                + " --radio " + FULL)
                .await();
        assertTrue(
                moved.err().contains("was made at 915 MHz") && moved.err().contains("with the transmit gains"),
                moved.err());
    }

    @Test
    void anObserverThatCannotMeasureSaysWhy() throws Exception {
        input(30_000);
        String send = SEND + FULL + LEARN + " --observe " + MODULE + "2";
        assertWarns("amplifier=on", send, "noise hid the neighbours");
        assertWarns(COUPLED, send + " --observe-gain 66", "the observer clipped");
        air.warm("", SEND + FULL + " --rate 4M --pa learn --observe " + MODULE + "2,kind=rx-only")
                .await()
                .assertFails(2, "to hear the neighbours");
    }

    private void assertWarns(String settings, String command, String cause) throws Exception {
        Run run = air.warm(settings, command).await();
        assertTrue(run.exit() == 0 && run.err().contains(cause), run.err());
    }

    @Test
    void aLinkLearnsFromRepliesOverTheAir() throws Exception {
        input(600_000);
        JsonNode link = delivered(air.warm(
                "amplifier=on",
                "link in -o out --json --frequency 915M --tx-radio hackrf:1 --rx-radio hackrf:2 --feedback air --aclr 35"
                        + LEARN));
        assertTrue(
                link.at("/learning/excerpts").asLong() > 20
                        && link.at("/learning/cap_dbfs").asDouble() > -12,
                link.toString());
        assertTrue(
                link.at("/replies/frames_sent").asLong() > 0
                        && link.at("/replies/aclr_db").asDouble() >= 35,
                link.toString());
    }

    @Test
    void aTunnelSavesItsModelWhenItIsStopped() throws Exception {
        String port = freeUdpAddress().replaceFirst(".*:", "");
        String tunnel = "tunnel --json --frequency 915M --rate 2M --waveform ofdm --aclr 35 --radio hackrf:";
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Child near = air.lowcrest("amplifier=on", tunnel + "1 --pa learn --save-pa model.json --listen " + port);
            air.await("hackrf1", "mode rx");
            air.warm("", tunnel + "2 --timeout 10 --deliver " + socket.getLocalPort());
            air.await("hackrf2", "mode rx");
            socket.setSoTimeout(30_000);
            byte[] data = Fixtures.bytes(1000, 2);
            for (int round = 0; round < 15; round++) {
                for (int n = 0; n < 8; n++) {
                    socket.send(new DatagramPacket(
                            data, data.length, InetAddress.getLoopbackAddress(), Integer.parseInt(port)));
                }
                for (int n = 0; n < 8; n++) {
                    socket.receive(new DatagramPacket(new byte[2000], 2000));
                }
            }
            near.process.toHandle().destroy();
            Run stopped = near.await();
            assertEquals("model.json", stopped.json().path("saved_pa").asText(), stopped.err());
        }
        assertEquals(
                915e6,
                Amplifiers.model(folder.resolve("model.json").toString())
                        .conditions()
                        .frequencyHz());
    }
}
