package lowcrest.lab.pa;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import lowcrest.Fixtures;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.link.manners.Manners;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.station.RawConduct;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("wall-clock")
class RealTimeLoopTest {
    private static final int LOOP = 100;
    private static final int CAPTURE = 100 * LOOP;

    /** A cable that takes a millisecond for each loop. Its transmitter pauses once, after the settling time and within the capture. */
    private static final class Cable implements Radio {
        private final int silentSamples;
        private @Nullable SampleListener listener;
        private long startNs;
        private int loopsAfterSettling;
        long pauses;

        Cable(int silentSamples) {
            this.silentSamples = silentSamples;
        }

        @Override
        public void transmit(Samples frame, int count) {
            startNs = startNs == 0 ? System.nanoTime() : startNs;
            if (System.nanoTime() - startNs > 400_000_000 && ++loopsAfterSettling == 10) {
                pauses++;
                idle(silentSamples);
            }
            Objects.requireNonNull(listener).samples(frame, count);
            LockSupport.parkNanos(1_000_000);
        }

        @Override
        public void idle(int count) {
            Objects.requireNonNull(listener).samples(new Samples(count), count);
        }

        @Override
        public void endTransmission() {}

        @Override
        public long pauses() {
            return pauses;
        }

        @Override
        public void startReceiving(SampleListener listener) {
            this.listener = listener;
        }

        @Override
        public boolean isRealTime() {
            return true;
        }
    }

    /** The longer silence fills the capture before the sender can learn of the pause. */
    @ParameterizedTest
    @ValueSource(ints = {LOOP, 2 * CAPTURE})
    void aCaptureThatHoldsAPauseIsMadeAgain(int silentSamples) {
        Cable cable = new Cable(silentSamples);
        Samples heard = new RealTimeLoop(cable, cable, 1e5, new RawConduct(Manners.NONE, cable, 1e5, 1, 0))
                .capture(Fixtures.tone(LOOP, 0.1, 1), CAPTURE);
        assertEquals(1, cable.pauses);
        assertEquals(1, Signals.meanPower(heard), 1e-5);
    }
}
