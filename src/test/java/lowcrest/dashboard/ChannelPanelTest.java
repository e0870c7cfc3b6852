package lowcrest.dashboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dashboard.ChannelPanel.Plan;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformKind;
import org.junit.jupiter.api.Test;

class ChannelPanelTest {
    private static final Mode PLAIN = Mode.of(WaveformKind.OFDM, Modulation.QPSK, Code.NONE);
    private static final Plan TREE = new Plan(
            Mode.of(WaveformKind.AWPM, Modulation.QPSK, Code.NONE),
            List.of(2, 2, 2, 2),
            List.of(2, 1, 1),
            List.of(9.0, 9.0, 1.0, 5.0),
            10);

    private static ObjectNode at(double nowS, Plan latest) {
        return ChannelPanel.of("", "", new double[4], latest, TREE, nowS).json;
    }

    @Test
    void theLastTreeIsHeldWithItsAgeForAMinute() {
        Plan plain = new Plan(PLAIN, TREE.bits(), List.of(), List.of(), 0);
        assertTrue(
                at(22, plain).get("caption").asText().matches(".*frame is ofdm.*last tree, 12 s ago.*3 leaves.*"),
                at(22, plain).toString());
        assertEquals("[[0.0,2.0],[3.0,4.0]]", at(22, plain).get("bands").toString());
        assertEquals(List.of("tree, 12 s ago", "SNR then", "SNR"), at(22, plain).findValuesAsText("name"));
        assertFalse(at(71, plain).has("bands"));
        assertFalse(at(22, TREE).get("caption").asText().contains("ago"));
    }
}
