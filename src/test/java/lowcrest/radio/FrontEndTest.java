package lowcrest.radio;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Resampler;
import lowcrest.radio.hackrf.HackRfDevice;
import lowcrest.radio.hackrf.HackRfLibrary;
import lowcrest.radio.hardware.GainControl;
import lowcrest.radio.soapy.SoapyLibrary;
import lowcrest.recording.SampleFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrontEndTest {
    private static final Gains HACKRF = new Gains(HackRfDevice.gains(Direction.RECEIVE));

    @Test
    void aTotalGainIsSharedInWholeStepsAndNeverTouchesTheAmplifier() {
        assertEquals(Map.of("LNA", 16.0, "VGA", 20.0), HACKRF.share(HACKRF.middleDb()));
        for (int db = 0; db <= 102; db++) {
            Map<String, Double> gains =
                    HACKRF.resolve("gain", new GainSetting(OptionalDouble.of(db), Map.of()), 0, false);
            assertEquals(db - 1, gains.get("LNA") + gains.get("VGA"), 1);
            assertEquals(List.of(0.0, 0.0, 0.0), List.of(gains.get("LNA") % 8, gains.get("VGA") % 2, gains.get("AMP")));
        }
    }

    /** The level is that of a signal at the middle gain; clipping is simulated with the converter's rounding. */
    @ParameterizedTest
    @CsvSource({"10, true, -18", "-20, true, -20", "-36, true, -18", "-39, false, -39", "-56, false, -38"})
    void automaticGainSettlesAndThenStays(double levelDbfs, boolean frames, double settledDbfs) {
        GainControl control = new GainControl(HACKRF.total(), 36, 50_000, 8e6, true);
        int lateChanges = 0;
        for (int n = 0; n < 400; n++) {
            Samples block = Fixtures.noise(8192, n);
            Arithmetic.scale(block, 0, (float) Decibels.toAmplitude(levelDbfs + control.gainDb() - 36), block, 0, 8192);
            Arithmetic.quantise(block, 8192, 1f / 2048);
            if (frames) {
                control.noteFrame(new Correlator().energy(block, 0, 8192) / 8192);
            }
            lateChanges += control.observe(block, 8192) && n > 50 ? 1 : 0;
        }
        assertEquals(0, lateChanges);
        assertEquals(settledDbfs, levelDbfs + control.gainDb() - 36, 6.5);
        assertEquals(levelDbfs > 0, control.clippedSamples() > 0);
    }

    /** One block in five has a burst that clips, over frames at a good level. With no frames heard, the same samples cut the gain. */
    @ParameterizedTest
    @CsvSource({"true, 36", "false, 18"})
    void othersBurstsMayClipWhileFramesAreHeard(boolean frames, double gainDb) {
        GainControl control = new GainControl(HACKRF.total(), 36, 50_000, 8e6, true);
        for (int n = 0; n < 600; n++) {
            Samples block = Fixtures.noise(8192, n);
            int burst = n > 400 && n % 5 == 0 ? 2000 : 0;
            Arithmetic.scale(block, burst, 0.1f, block, burst, 8192 - burst);
            Arithmetic.scale(block, 0, (float) Decibels.toAmplitude(control.gainDb() - 36), block, 0, 8192);
            if (frames) {
                control.noteFrame(Decibels.toPower(control.gainDb() - 56));
            }
            control.observe(block, 8192);
        }
        assertEquals(gainDb, control.gainDb(), 1);
    }

    @Test
    void theQuietAfterALoudBurstDoesNotUndoTheCut() {
        GainControl control = new GainControl(HACKRF.total(), 36, 50_000, 8e6, true);
        assertTrue(control.observe(Fixtures.noise(8192, 1), 8192));
        for (int n = 0; n < 2000; n++) {
            assertFalse(control.observe(new Samples(8192), 8192));
        }
    }

    /** A tone must come out at the frequency that the two rates and the tuning offset give, and clean. */
    @ParameterizedTest
    @CsvSource({
        "TRANSMIT, 4e6, 8e6, 0",
        "TRANSMIT, 2e6, 10e6, 1.5e6",
        "RECEIVE, 4e6, 2.4e6, 0",
        "RECEIVE, 8e6, 20e6, -3e6",
        "RECEIVE, 8e6, 8e6, 1e6"
    })
    void retuningKeepsATonesFrequencyOnTheAir(
            Direction direction, double nodeRateHz, double radioRateHz, double offsetHz) {
        double[] cycles = {0.5e6 / nodeRateHz, (0.5e6 - offsetHz) / radioRateHz};
        int from = direction == Direction.TRANSMIT ? 0 : 1;
        Samples out = new Samples(600_000);
        int[] length = {0};
        new Retuner(direction, nodeRateHz, radioRateHz, offsetHz)
                .pass(Fixtures.tone(100_000, cycles[from], 1), 100_000, (samples, count) -> {
                    samples.copyTo(0, out, length[0], count);
                    length[0] += count;
                });
        assertEquals(100_000 * (from == 0 ? radioRateHz / nodeRateHz : nodeRateHz / radioRateHz), length[0], 1.5);
        int count = length[0] - 1000;
        Correlator sums = new Correlator();
        double wanted = Math.pow(
                sums.correlate(out, 1000, Fixtures.tone(count, cycles[1 - from], 1), 0, count)
                                .magnitude()
                        / count,
                2);
        assertEquals(1, wanted, 0.01);
        assertEquals(wanted, sums.energy(out, 1000, count) / count, 1e-5);
    }

    @Test
    void whatWouldFoldIntoTheBandIsFilteredOut() {
        Samples out = new Samples(8192);
        int count = new Resampler(20e6, 8e6, 8192).process(Fixtures.tone(8192, 7.5 / 20, 1), 0, 8192, out);
        assertTrue(Decibels.ofPower(new Correlator().energy(out, 100, count - 100) / count) < -65);
    }

    @Test
    void librariesAreSoughtUnderEachSystemsNames() {
        assertTrue(HackRfLibrary.NAMES.candidates(NativeLibraries.MAC).contains("/opt/homebrew/lib/libhackrf.0.dylib"));
        assertTrue(SoapyLibrary.NAMES.candidates(NativeLibraries.WINDOWS).contains("SoapySDR.dll"));
        assertTrue(SoapyLibrary.NAMES.candidates(NativeLibraries.MAC).contains("/usr/local/lib/libSoapySDR.dylib"));
        assertFalse(NativeLibraries.accessCure(NativeLibraries.WINDOWS).contains("udev"));
    }

    @ParameterizedTest
    @CsvSource({
        "CS8, 40 e0 7f 80",
        "CU8, c0 60 ff 00",
        "CS16, 0040 00e0 ff7f 0080",
        "CF32, 0000003f 000080be 00000040 000000c0"
    })
    void sampleFormatsRoundAndClampAsOtherProgramsExpect(SampleFormat format, String hex) {
        Samples samples = new Samples(2);
        System.arraycopy(new float[] {0.5f, 2}, 0, samples.re, 0, 2);
        System.arraycopy(new float[] {-0.25f, -2}, 0, samples.im, 0, 2);
        byte[] bytes = new byte[2 * format.sampleBytes()];
        format.encode(samples, 0, 2, bytes);
        assertEquals(hex.replace(" ", ""), HexFormat.of().formatHex(bytes));
        Samples back = new Samples(1);
        format.decode(bytes, 1, back);
        Fixtures.assertClose(samples, back, 1, 0.004f);
    }
}
