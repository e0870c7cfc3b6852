package lowcrest.radio.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.radio.Range;
import org.junit.jupiter.api.Test;

/** A sample lasts a microsecond, and a read brings a thousand. */
class CaptureClockTest {
    private static final long MS = 1_000_000;

    private final CaptureClock clock = new CaptureClock(1e6);

    @Test
    void aReaderThatFallsBehindKnowsItsBacklog() {
        readOnTime(1, 100);
        clock.add(1000, 180 * MS);
        assertEquals(79_000, clock.samplesUntil(180 * MS));
        assertEquals(-500, clock.samplesUntil(100 * MS + MS / 2));
    }

    @Test
    void samplesLostWithoutAWordPassForABacklogOnlyForASecond() {
        readOnTime(1, 100);
        readOnTime(150, 1160);
        assertEquals(0, clock.samplesUntil(1160 * MS));
    }

    @Test
    void aKnownGapLeavesNoBacklog() {
        readOnTime(1, 100);
        clock.restart();
        readOnTime(150, 151);
        assertEquals(0, clock.samplesUntil(151 * MS));
    }

    @Test
    void aBacklogAtTheOldGainCausesNoSecondCut() {
        GainControl control = new GainControl(new Range(0, 100, 0), 80, 10_000, 1e6, true);
        Samples loud = Fixtures.noise(8192, 1);
        assertTrue(control.observe(loud, 8192));
        control.expectOldGain(10 * 8192);
        for (int read = 0; read < 11; read++) {
            assertFalse(control.observe(loud, 8192));
        }
        assertTrue(control.observe(loud, 8192));
    }

    private void readOnTime(long firstMs, long lastMs) {
        for (long ms = firstMs; ms <= lastMs; ms++) {
            clock.add(1000, ms * MS);
        }
    }
}
