package lowcrest.link.manners;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

class ChannelMonitorTest {
    private static final Profile PROFILE = Profile.ofWidth(200e3, 0);
    private static final double NOISE = 1e-2;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Samples run = new Samples(1000);
    private double gainDb;
    private long position;
    private final ChannelMonitor monitor =
            new ChannelMonitor(PROFILE, 6, 0.35 * PROFILE.sampleRateHz(), 0, () -> gainDb);

    /**
     * Gives it white noise, a strong DC spike and a tone, and returns whether it ever found the channel busy.
     *
     * @param toneDb over the usual noise in the channel
     * @param place the tone's distance from the centre, in bandwidths
     */
    private boolean isBusy(double seconds, double noiseDb, double toneDb, double place) {
        long before = monitor.busyUntil();
        double gain = NOISE * Decibels.toAmplitude(gainDb);
        double rail = Decibels.toAmplitude(noiseDb) * Math.sqrt(0.5);
        double tone = Decibels.toAmplitude(toneDb) / Math.sqrt(PROFILE.oversample());
        for (long left = PROFILE.samples(seconds); left > 0; left -= run.capacity()) {
            for (int n = 0; n < run.capacity(); n++) {
                double angle = 2 * Math.PI * place / PROFILE.oversample() * (double) position++;
                run.re[n] = (float) (0.3 + gain * (rail * random.nextGaussian() + tone * Math.cos(angle)));
                run.im[n] = (float) (gain * (rail * random.nextGaussian() + tone * Math.sin(angle)));
            }
            monitor.accept(run, run.capacity());
        }
        return monitor.busyUntil() > before;
    }

    private boolean isBusy(double seconds, double noiseDb) {
        return isBusy(seconds, noiseDb, -100, 0);
    }

    @Test
    void noiseIsFreeWhateverTheGainDoes() {
        assertFalse(isBusy(1, 0));
        gainDb = 20;
        assertFalse(isBusy(0.3, 0));
        gainDb = -5;
        assertFalse(isBusy(0.3, 0));
        assertEquals((double) position, (double) monitor.heardUntil(), 2000);
    }

    @Test
    void aSignalIsBusyFromAboutTheMarginAndOnlyInTheChannel() {
        isBusy(0.1, 0);
        assertFalse(isBusy(0.1, 0, 0, 0.3));
        assertFalse(isBusy(0.1, 0, 20, 1.1));
        assertTrue(isBusy(0.005, 0, 6, -0.4));
    }

    @Test
    void aSignalThatWasThereFromTheStartIsBusy() {
        assertTrue(isBusy(0.1, 0, 12, 0.2));
        assertEquals(monitor.heardUntil(), monitor.busyUntil());
    }

    @Test
    void aSignalThatIsWiderThanTheReceiverIsBusyUntilItEnds() {
        isBusy(0.1, 0);
        assertTrue(isBusy(0.5, 8));
        assertEquals(monitor.heardUntil(), monitor.busyUntil());
        isBusy(0.005, 0);
        assertFalse(isBusy(0.1, 0));
    }
}
