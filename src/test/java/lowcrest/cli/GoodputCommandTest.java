package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import lowcrest.link.adapt.Knob;
import lowcrest.link.adapt.PolicyTuning;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("on-17")
class GoodputCommandTest {
    @Test
    @Tag("slow")
    void autoBeatsPlainOfdmAndKeepsUpWithAFixedModeWithinTheLimit() throws IOException {
        JsonNode point = Run.of(
                        "goodput --json --pa rapp:p=2 --aclr 40 --peak-snr 10 --seeds 1 --duration 0.7 --against plain,fixed")
                .json()
                .get("points")
                .get(0);

        assertTrue(point.get("over_plain").asDouble() > 2, point.toString());
        assertTrue(point.get("over_fixed").asDouble() > 0.85, point.toString());
        assertTrue(point.get("frame_aclr_db").asDouble() >= 40, point.toString());
        assertEquals(9, point.get("plain_backoff_db").asDouble(), 0.3);
    }

    @Test
    void dataFlowsAndRecoversWithinTenFramesOfADrop() throws IOException {
        JsonNode point = Run.of(
                        "goodput --json --pa rapp --peak-snr 25 --seeds 1 --duration 0.3 --drop 15 --against none")
                .json()
                .get("points")
                .get(0);

        for (String key : List.of("frames_to_flow", "frames_to_recover")) {
            assertTrue(point.get(key).asInt() >= 1 && point.get(key).asInt() <= 10, point.toString());
        }
    }

    @Test
    void eachNamedWaveformGetsACurve() throws IOException {
        JsonNode point = Run.of(
                        "goodput --json --pa rapp:p=2 --aclr 40 --peak-snr 14 --seeds 1 --duration 0.5 --against none --waveform wht,single-carrier")
                .json()
                .get("points")
                .get(0);

        double carrier = point.get("waveform_single_carrier_mbps").asDouble();
        assertTrue(carrier > 1.15 * point.get("waveform_wht_mbps").asDouble(), point.toString());
        assertEquals(1, point.get("auto_mbps").asDouble() / carrier, 0.1);
    }

    @Test
    void dopplerIsSaidToDoNothingOnlyIfNoChannelFades() {
        String command = "goodput --snr 10 --doppler 5 --seeds 1 --duration 0.05 --against none --channel ";

        assertTrue(Run.of(command + "awgn").err().contains("does not fade"));
        assertEquals("", Run.of(command + "awgn,etu").err());
    }

    @Test
    @Tag("slow")
    void tuneWritesTheRowsThatThePolicyReads() throws IOException {
        JsonNode rows = Run.of("tune --json --constant faint_spacing --seeds 1 --duration 0.05")
                .json()
                .get("rows");

        assertEquals(1, rows.size());
        assertEquals("faint_spacing", rows.get(0).get("constant").asText());
        assertEquals(
                PolicyTuning.USUAL.get(Knob.FAINT_SPACING),
                rows.get(0).get("before").asDouble());
        assertTrue(Run.of("tune --constant nothing").err().contains("faint_spacing"));
    }
}
