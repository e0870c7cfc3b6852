package lowcrest.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Welch;
import org.junit.jupiter.api.Test;

class SurroundingsTest {
    private static final double RATE_HZ = 8e6;
    private static final double BAND_HZ = 2e6;
    private static final int COUNT = 1 << 18;

    /** White noise with a tone of the same power beside the band, so that an eighth of it all is in the band. */
    private static Disturbance recorded() {
        Samples x = Fixtures.noise(50000, 1);
        Arithmetic.addScaled(Fixtures.tone(50000, 0.3, 1), 0, 1, x, 0, 50000);
        return new RecordedLoop(x, 50000, RATE_HZ, BAND_HZ);
    }

    private static List<Disturbance> kinds() {
        return List.of(recorded(), new Tone(300e3, RATE_HZ, BAND_HZ), new Impulses(1e5, 2e-6, RATE_HZ, BAND_HZ));
    }

    @Test
    void recordedNoiseHasTheSnrInTheSignalsBand() {
        Samples heard = heard(7, new Surroundings(Optional.of(recorded()), Optional.empty()));
        assertEquals(-7, inBandDb(heard), 0.15);
        assertEquals(-7 + Decibels.ofPower(8), Signals.powerDbfs(heard), 0.15);
    }

    @Test
    void theSirCountsTheBandOrEverything() {
        for (Disturbance kind : kinds()) {
            assertEquals(-10, inBandDb(heard(new Interference(kind, 10, true))), 0.2, kind.toString());
            assertEquals(-10, Signals.powerDbfs(heard(new Interference(kind, 10, false))), 0.2, kind.toString());
        }
    }

    @Test
    void impulsesComeAtTheirRateAndLength() {
        Samples x = new Samples(COUNT);
        new Impulses(2e4, 5e-6, RATE_HZ, BAND_HZ).start(1, 1).addTo(x, COUNT);
        int on = 0;
        int starts = 0;
        for (int n = 1; n < COUNT; n++) {
            on += x.power(n) > 0 ? 1 : 0;
            starts += x.power(n) > 0 && x.power(n - 1) == 0 ? 1 : 0;
        }
        double expected = 2e4 * COUNT / RATE_HZ;
        assertEquals(expected, starts, 3 * Math.sqrt(expected));
        assertEquals(40, (double) on / starts, 0.3);
    }

    /** The tone's two ends are half a cycle apart, so a plain join would spread −30 dB of it over the spectrum. */
    @Test
    void aLoopHasNoClick() {
        Samples x = new Samples(COUNT);
        new RecordedLoop(Fixtures.tone(8192, 100.5 / 8192, 1), 8192, RATE_HZ, BAND_HZ)
                .start(1, 1)
                .addTo(x, COUNT);
        double far = Welch.spectrum(x, 0, COUNT, 1024, RATE_HZ).power(new Spectrum.Band(-2e6, 3e6));
        assertTrue(Decibels.ofPower(far) < -80, Decibels.ofPower(far) + " dB");
    }

    @Test
    void theSeedPicksTheStartAndCuttingChangesNothing() {
        for (Disturbance kind : kinds()) {
            Samples whole = new Samples(70000);
            kind.start(1, 5).addTo(whole, 70000);
            Samples pieces = new Samples(70000);
            Disturbance.Source source = kind.start(1, 5);
            for (int at = 0; at < 70000; at += 700) {
                Samples piece = new Samples(700);
                source.addTo(piece, 700);
                piece.copyTo(0, pieces, at, 700);
            }
            Fixtures.assertClose(whole, pieces, 70000, 1e-6f);
            kind.start(1, 6).addTo(pieces, 70000);
            assertNotEquals(4, Signals.meanPower(pieces) / Signals.meanPower(whole), 0.01);
        }
    }

    private static Samples heard(Interference interference) {
        return heard(Double.POSITIVE_INFINITY, new Surroundings(Optional.empty(), Optional.of(interference)));
    }

    /** With nothing sent, beside a signal of unit power. */
    private static Samples heard(double snrDb, Surroundings around) {
        AirSettings settings = new AirSettings(
                ChannelModel.AWGN, 0, snrDb, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE, around);
        Samples heard = new Samples(COUNT);
        int[] length = {0};
        Air.forRecording(settings, RATE_HZ, BAND_HZ, 1, 1, 1).idle(COUNT, (samples, count) -> {
            samples.copyTo(0, heard, length[0], count);
            length[0] += count;
        });
        return heard;
    }

    private static double inBandDb(Samples x) {
        return Decibels.ofPower(Welch.spectrum(x, 0, COUNT, 1024, RATE_HZ).power(new Spectrum.Band(0, BAND_HZ)));
    }
}
