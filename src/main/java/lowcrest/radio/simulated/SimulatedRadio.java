package lowcrest.radio.simulated;

import lowcrest.amplifier.SimulatedAmplifier;
import lowcrest.channel.Air;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import org.jspecify.annotations.Nullable;

/** A transmitter, its amplifier, the air and a receiver. What is sent is heard at once, on the sending thread. */
public final class SimulatedRadio implements Radio {
    private final SimulatedAmplifier amplifier;
    private final Air air;
    private final Samples amplified;
    private final SampleSink toListener = this::hear;
    private volatile @Nullable SampleListener listener;

    public SimulatedRadio(SimulatedAmplifier amplifier, Air air, int maxFrameSamples) {
        this.amplifier = amplifier;
        this.air = air;
        amplified = new Samples(maxFrameSamples);
    }

    @Override
    public void transmit(Samples frame, int count) {
        amplifier.amplify(frame, count, amplified);
        air.carry(amplified, count, amplifier.saturationAmplitude(), toListener);
    }

    @Override
    public void idle(int count) {
        amplifier.idle(count);
        air.idle(count, toListener);
    }

    @Override
    public void endTransmission() {
        SampleListener last = listener;
        listener = null;
        if (last != null) {
            last.ended(null);
        }
    }

    @Override
    public void startReceiving(SampleListener listener) {
        this.listener = listener;
    }

    @Override
    public boolean isRealTime() {
        return false;
    }

    private void hear(Samples samples, int count) {
        SampleListener current = listener;
        if (current != null && !current.samples(samples, count)) {
            endTransmission();
        }
    }
}
