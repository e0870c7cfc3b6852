package lowcrest.station.warmup;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import lowcrest.coding.Modulation;
import lowcrest.link.adapt.ModeChoices;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealTimeBudgetTest {
    private static final ModeChoices ALL = ModeChoices.auto(ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE);

    @ParameterizedTest
    @CsvSource({
        "0.02, ''",
        "0.1, refining",
        "0.3, slm-dwht gmc refining",
        "0.7, 1024qam slm-dwht gmc refining",
        "5, 1024qam 256qam slm-dwht gmc refining"
    })
    void aSlowerMachineLeavesOutMoreButNeverEverything(double share, String leftOut) {
        Map<String, Integer> costs = Map.of("gmc", 2, "slm-dwht", 3);
        RealTimeBudget.Verdict verdict = RealTimeBudget.judge(
                ALL,
                (waveform, modulation) ->
                        share * costs.getOrDefault(waveform.kind().name(), 1) * (0.8 + 0.05 * modulation.bits()));

        assertEquals(leftOut, String.join(" ", verdict.leftOut()));
        assertEquals(leftOut.isEmpty(), verdict.choices().refining());
        assertEquals(
                leftOut.contains("gmc") ? 5 : 7, verdict.choices().waveforms().size());
        assertEquals(
                leftOut.contains("1024qam"), !verdict.choices().modulations().contains(Modulation.QAM1024));
    }
}
