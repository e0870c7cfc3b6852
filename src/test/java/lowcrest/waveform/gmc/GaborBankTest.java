package lowcrest.waveform.gmc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GaborBankTest {
    private static final int M = 64;
    private static final int ROWS = 24;

    @Test
    void anAtomIsItsPulseOnItsCarrier() {
        Window pulse = new Window(Pulse.HANN.samples(4 * M), 0);
        GaborBank bank = new GaborBank(M, 4 * M, 5 * M, pulse);
        Samples symbols = new Samples(3 * M);
        symbols.re[2 * M + 5] = 1;
        Samples burst = new Samples(bank.burstSamples(3));
        bank.synthesise(symbols, 3, 1, burst, 0);

        for (int n = 0; n < burst.capacity(); n++) {
            double angle = 2 * Math.PI * (5 - M / 2) * n / (4 * M);
            assertEquals(pulse.at(n - 10 * M) * Math.cos(angle), burst.re[n], 1e-6);
            assertEquals(pulse.at(n - 10 * M) * Math.sin(angle), burst.im[n], 1e-6);
        }
    }

    /** The matched receiver's interference and the dual's cost are those of an independent model, whose dual is shorter. */
    @ParameterizedTest
    @CsvSource({"WEAK, 25.5, 0.01", "STRONG, 11.4, 0.45", "HANN, 13.0, 0.31"})
    void overlapAndNoiseCostAreAsModelled(Pulse shape, double matchedSirDb, double costDb) {
        Window pulse = new Window(shape.samples(M), 0);
        int step = (int) (shape.usualStep() * M);

        assertEquals(matchedSirDb, -errorDb(pulse, pulse, M, step), 0.5);
        double ownCostDb = Decibels.ofPower(DualWindow.of(pulse, M, step).energy());
        assertTrue(ownCostDb < costDb + 0.01 && ownCostDb > costDb - 0.07, "" + ownCostDb);
    }

    @ParameterizedTest
    @EnumSource(Pulse.class)
    void everyLatticeIsUndoneOrRefused(Pulse shape) {
        for (int period : new int[] {M, 2 * M}) {
            Window pulse = new Window(shape.samples(period), 0);
            for (int step = period * 33 / 32; step <= 2 * period; step += period / 32) {
                try {
                    double errorDb = errorDb(pulse, DualWindow.of(pulse, period, step), period, step);
                    assertTrue(errorDb < -70, step + ": " + errorDb);
                } catch (BadInput refusal) {
                    assertTrue(step < shape.usualStep() * period, step + ": " + refusal.getMessage());
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"WEAK, 56, more symbols than", "WEAK, 64, Balian-Low", "STRONG, 65, overlap too much"})
    void aLatticeWithNoDualIsRefusedWithTheReason(Pulse shape, int step, String reason) {
        Window pulse = new Window(shape.samples(M), 0);
        String message = assertThrows(BadInput.class, () -> DualWindow.of(pulse, M, step))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    private static double errorDb(Window pulse, Window receiver, int period, int step) {
        GaborBank synthesis = new GaborBank(M, period, step, pulse);
        GaborBank analysis = new GaborBank(M, period, step, receiver);
        Samples symbols = Fixtures.noise(ROWS * M, 1);
        Samples burst = new Samples(synthesis.burstSamples(ROWS));
        synthesis.synthesise(symbols, ROWS, 1, burst, 0);

        Samples error = new Samples(M);
        Correlator sums = new Correlator();
        double energy = 0;
        for (int row = 0; row < ROWS; row++) {
            analysis.analyse(burst, 0, burst.capacity(), row, 1, error);
            Arithmetic.addScaled(symbols, row * M, -1, error, 0, M);
            energy += sums.energy(error, 0, M);
        }
        return Decibels.ofPower(energy / sums.energy(symbols, 0, ROWS * M));
    }
}
