package lowcrest.frame.sync;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lowcrest.Allocations;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ToneCancellerTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final int RUN = 1024;
    private static final int COUNT = 200 * RUN;

    private final ToneCanceller canceller = new ToneCanceller(PROFILE);
    private final Correlator sums = new Correlator();

    @ParameterizedTest
    @ValueSource(doubles = {20, 20.5, -63.27, 0.4})
    void aToneAsStrongAsTheSignalIsTakenOutAndReported(double subcarriers) {
        Samples signal = blocks(0, 128);
        Samples heard = cleaned(withTone(signal, subcarriers, COUNT));
        assertTrue(errorDb(heard, signal, COUNT / 4) < -25, errorDb(heard, signal, COUNT / 4) + " dB");
        float[] noise = new float[128];
        canceller.addTo(noise, 0);
        assertEquals(128, noise[64 + (int) subcarriers] + noise[65 + (int) subcarriers], 15);
    }

    @Test
    void twoTonesAreBothTakenOut() {
        Samples signal = blocks(0, 128);
        Samples heard = cleaned(withTone(withTone(signal, 11.3, COUNT), -40.6, COUNT));
        assertTrue(errorDb(heard, signal, COUNT / 2) < -22, errorDb(heard, signal, COUNT / 2) + " dB");
    }

    @Test
    void aToneThatStopsIsLetGo() {
        Samples signal = blocks(0, 128);
        Samples heard = cleaned(withTone(signal, 20.5, COUNT / 4));
        assertEquals(Double.NEGATIVE_INFINITY, errorDb(heard, signal, 3 * COUNT / 4));
    }

    /** A loading may leave one subcarrier alone among silent ones, where it looks like a line. */
    @ParameterizedTest
    @ValueSource(ints = {1, 128})
    void dataAndDcAreNotTouched(int width) {
        Samples signal = blocks(width == 1 ? 90 : 0, width);
        Arithmetic.affine(signal, 0, 1, 0, 0, 1, 1, -1, signal, 0, COUNT);
        Fixtures.assertClose(signal, cleaned(Fixtures.copy(signal)), COUNT, 0);
    }

    @Test
    void aStepInTheDcIsNoTone() {
        Samples signal = blocks(0, 128);
        Arithmetic.affine(signal, 20 * RUN, 1, 0, 0, 1, 0.5f, 0, signal, 20 * RUN, COUNT - 20 * RUN);
        Fixtures.assertClose(signal, cleaned(Fixtures.copy(signal)), COUNT, 0);
    }

    @Test
    void aValueThatIsNoNumberSpoilsNoOther() {
        Samples signal = blocks(0, 128);
        Samples heard = withTone(signal, 20.5, COUNT);
        heard.re[50 * RUN + 7] = Float.NaN;
        cleaned(heard).re[50 * RUN + 7] = 0;
        assertTrue(errorDb(heard, signal, 0) < 0 && errorDb(heard, signal, COUNT / 2) < -25);
    }

    @Test
    void nothingIsAllocatedOnceWarm() throws Exception {
        Allocations.check(ToneCancellerTest.class, "cancelATone");
    }

    static void cancelATone() {
        ToneCancellerTest test = new ToneCancellerTest();
        Samples jammed = withTone(blocks(0, 128), 20.5, COUNT);
        Samples heard = new Samples(COUNT);
        Allocations.assertFallsToZero(5000, () -> {
            jammed.copyTo(0, heard, 0, COUNT);
            test.cleaned(heard);
        });
    }

    private Samples cleaned(Samples x) {
        canceller.restart();
        for (int at = 0; at < COUNT; at += RUN) {
            canceller.clean(x, at);
            sums.energyAndSum(x, at, RUN);
            canceller.watch(x, at, sums);
        }
        return x;
    }

    /** Gaussian symbols on a run of subcarriers; all 128 have unit power. */
    private static Samples blocks(int first, int width) {
        Samples x = new Samples(COUNT + 2 * PROFILE.blockSamples());
        BlockModem modem = new BlockModem(PROFILE);
        Samples spectrum = new Samples(128);
        for (int at = 0; at < COUNT; at += PROFILE.blockSamples()) {
            Fixtures.noise(width, at).copyTo(0, spectrum, first, width);
            modem.synthesise(spectrum, x, at);
        }
        return x;
    }

    private static Samples withTone(Samples signal, double subcarriers, int count) {
        Samples sum = Fixtures.copy(signal);
        Arithmetic.addScaled(Fixtures.tone(count, subcarriers / PROFILE.fftSize(), 1), 0, 1, sum, 0, count);
        return sum;
    }

    private static double errorDb(Samples heard, Samples signal, int from) {
        Samples error = Fixtures.copy(heard);
        Arithmetic.addScaled(signal, 0, -1, error, 0, COUNT);
        return Decibels.ofPower(new Correlator().energy(error, from, COUNT - from) / (COUNT - from));
    }
}
