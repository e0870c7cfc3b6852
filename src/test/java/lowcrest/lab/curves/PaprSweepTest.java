package lowcrest.lab.curves;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Modulation;
import lowcrest.lab.Schemes;
import lowcrest.lab.stats.Theory;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaprSweepTest {
    private static PaprCurve curve(Profile profile, Scheme scheme, int blocks) {
        return new PaprSweep(IdealSetup.linear(profile, ChannelModel.ETU, 1), blocks)
                .run(List.of(scheme), new Sweeper(2))
                .get(0);
    }

    /** From an independent floating-point model: QPSK on 128 subcarriers, 4× oversampled, at 1e-3. */
    @ParameterizedTest
    @CsvSource({
        "ofdm, 11.0",
        "dwht, 10.9",
        "wht, 10.2",
        "awpm, 10.1",
        "slm-wht-wei, 8.6",
        "slm-wht, 8.1",
        "slm-dwht, 7.1",
        "sc-fde, 7.7"
    })
    void eachWaveformHasItsReferencePeak(String name, double paprDb) {
        WaveformKind kind = WaveformKind.ALL.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        assertEquals(
                paprDb,
                curve(Profile.DEFAULT, Schemes.of(kind, Modulation.QPSK), 20_000)
                        .levelDb(1e-3),
                0.3);
    }

    @Test
    void ofdmAtOneSampleAChipFollowsTheory() {
        PaprCurve curve = curve(
                new Profile(1024, 8, 0, 1, 1e6), Schemes.ofdm(Modulation.QAM16).get(0), 5000);
        for (double share : new double[] {0.5, 0.1, 0.01}) {
            assertEquals(Theory.ofdmPaprDb(1024, false, share), curve.levelDb(share), 0.12);
            assertTrue(curve.lowDb(share) < curve.levelDb(share) && curve.levelDb(share) < curve.highDb(share));
        }
        assertTrue(Double.isNaN(curve.levelDb(1e-4)) && Double.isNaN(curve.highDb(5e-4)));
    }
}
