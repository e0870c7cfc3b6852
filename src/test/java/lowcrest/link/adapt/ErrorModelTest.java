package lowcrest.link.adapt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.Parts;
import lowcrest.dsp.Decibels;
import lowcrest.lab.curves.ThresholdSweep;
import lowcrest.lab.sweep.Sweeper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ErrorModelTest {
    /** Where each constellation's bit-interleaved capacity reaches half its bits; BPSK's is Shannon's 0.19 dB of Eb/N0. */
    @ParameterizedTest
    @CsvSource({"BPSK, -2.82", "QPSK, 0.19", "QAM16, 5.28", "QAM64, 9.48"})
    void informationFollowsTheKnownCapacities(Modulation modulation, double snrDb) {
        assertEquals(
                snrDb,
                Decibels.ofPower(EffectiveSnrMap.of(modulation, EffectiveSnrMap.Measure.INFORMATION)
                        .snrFor(0.5)),
                0.06);
    }

    @Test
    void qpsksBhattacharyyaParameterIsAnExponential() {
        assertEquals(
                Math.exp(-2),
                EffectiveSnrMap.of(Modulation.QPSK, EffectiveSnrMap.Measure.BHATTACHARYYA)
                        .at(4),
                1e-6);
    }

    @ParameterizedTest
    @EnumSource(names = {"BPSK", "QPSK", "QAM16", "QAM64"})
    void ldpcThresholdsLieOneToTwoAndAHalfDecibelsOverCapacity(Modulation modulation) {
        EffectiveSnrMap bits = EffectiveSnrMap.of(modulation, EffectiveSnrMap.Measure.INFORMATION);
        for (Code code : List.of(Code.LDPC_1_2, Code.LDPC_2_3, Code.LDPC_3_4, Code.LDPC_5_6)) {
            double gapDb = Threshold.of(modulation, code).snrDb() - Decibels.ofPower(bits.snrFor(1 - code.rate()));
            assertTrue(gapDb > 0.7 && gapDb < 2.5, code + " is " + gapDb + " dB over");
        }
    }

    @ParameterizedTest
    @EnumSource
    void nrNeedsMoreAtEachHigherRateAndLessThanTheOlderCode(Modulation modulation) {
        for (int n = 1; n < ModeChoices.ANY_CODE.size(); n++) {
            assertTrue(Threshold.of(modulation, ModeChoices.ANY_CODE.get(n)).snrDb()
                    > Threshold.of(modulation, ModeChoices.ANY_CODE.get(n - 1)).snrDb());
        }
        assertTrue(Threshold.of(modulation, Code.nr(0.75)).snrDb()
                < Threshold.of(modulation, Code.LDPC_3_4).snrDb() - 0.3);
    }

    /** The bundled table goes stale if the receiver changes; its command makes it anew. */
    @ParameterizedTest
    @CsvSource({"QPSK, ldpc-1/2", "QAM64, ldpc-3/4", "QAM16, nr:rate=0.6"})
    void theTableIsWhatTheReceiverDoesToday(Modulation modulation, String name) {
        Code code = Parts.code(name);
        Threshold measured = new ThresholdSweep(16, 7)
                .run(List.of(modulation), List.of(code), new Sweeper(1))
                .get(0)
                .threshold();
        assertEquals(Threshold.of(modulation, code).snrDb(), measured.snrDb(), 0.25);
    }
}
