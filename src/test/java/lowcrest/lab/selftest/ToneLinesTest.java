package lowcrest.lab.selftest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Optional;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

/** Against tones of known size, with the receiver's own DC and image among them. */
class ToneLinesTest {
    private static final double SPACING_HZ = 375e3;
    private static final double CARRIER_HZ = 151_234;

    private final Samples heard = new Samples(ToneLines.SAMPLES);

    private void add(double hz, double dbfs) {
        double amplitude = Math.pow(10, dbfs / 20);
        for (int n = 0; n < heard.capacity(); n++) {
            heard.re[n] += (float) (amplitude * Math.cos(2 * Math.PI * hz * n / 8e6));
            heard.im[n] += (float) (amplitude * Math.sin(2 * Math.PI * hz * n / 8e6));
        }
    }

    /** The noise is at −45 dBFS in a quarter of the sampled band. */
    private Optional<ToneLines> hear() {
        add(0, -15);
        new GaussianNoise(1).add(heard, 0, heard.capacity(), 4 * Math.pow(10, -4.5));
        return ToneLines.of(heard, Profile.DEFAULT, SPACING_HZ);
    }

    @Test
    void eachLineIsFoundAtItsSize() {
        add(CARRIER_HZ + SPACING_HZ, -20);
        add(-CARRIER_HZ - SPACING_HZ, -45);
        add(CARRIER_HZ, -47);
        add(CARRIER_HZ - SPACING_HZ, -62);
        ToneLines lines = hear().orElseThrow();
        assertEquals(CARRIER_HZ + SPACING_HZ, lines.frequencyHz(), 20);
        assertEquals(25, lines.snrDb(), 0.3);
        assertEquals(-27, lines.leak().dbc(), 0.3);
        assertEquals(-42, lines.image().dbc(), 0.5);
    }

    @Test
    void aLineThatIsNotThereIsOnlyBounded() {
        add(CARRIER_HZ + SPACING_HZ, -20);
        ToneLines lines = hear().orElseThrow();
        assertFalse(lines.leak().measured() || lines.image().measured());
    }

    @Test
    void theReceiversDcIsNoTone() {
        assertEquals(Optional.empty(), hear());
    }
}
