package lowcrest.radio.stream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.fault.Bug;
import lowcrest.radio.Direction;
import lowcrest.radio.Radio;
import lowcrest.radio.RadioSettings;
import lowcrest.radio.Range;
import lowcrest.radio.Retuner;
import lowcrest.radio.SampleListener;
import lowcrest.radio.hardware.TuningPlan;
import lowcrest.recording.Capture;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.SampleSource;
import org.jspecify.annotations.Nullable;

/** A recording in a receiver's place. It brings the samples to the node's rate, and each capture's signal to the centre. */
public final class ReplayRadio implements Radio {
    private final Recording recording;
    private final Metadata metadata;
    private final ToDoubleFunction<Capture> offsetHz;
    private final double rateHz;
    private final double nodeRateHz;
    private final Retuner retuner;
    private final Samples buffer = new Samples(Retuner.RUN);
    private boolean wanted = true;
    private @Nullable Mirror mirror;

    /**
     * Checks that the recording can hold the signal.
     *
     * @param rateHz the recording's
     * @param offsetHz how far above the signal a capture's centre lies
     */
    public ReplayRadio(
            Recording recording,
            double rateHz,
            ToDoubleFunction<Capture> offsetHz,
            double nodeRateHz,
            double bandwidthHz) {
        this.recording = recording;
        this.offsetHz = offsetHz;
        this.rateHz = rateHz;
        this.nodeRateHz = nodeRateHz;
        metadata = recording.metadata();
        OptionalDouble none = OptionalDouble.empty();
        TuningPlan.requireRoom(
                recording.name(),
                rateHz,
                new RadioSettings(nodeRateHz, bandwidthHz, none, none, false, RadioSettings.Hardware.DEFAULTS));
        double nearestHz = metadata.captures().stream()
                .mapToDouble(offsetHz)
                .map(Math::abs)
                .min()
                .orElse(0);
        if (nearestHz > 0 && nearestHz + bandwidthHz / 2 > rateHz / 2) {
            throw new BadInput(recording.name() + " reaches " + Range.number(rateHz / 2e6)
                    + " MHz each side of its centre, so it does not hold a signal " + Range.number(bandwidthHz / 1e6)
                    + " MHz wide and " + Range.number(nearestHz / 1e6)
                    + " MHz away; check `frequency` and `tuning-offset`");
        }
        retuner = new Retuner(Direction.RECEIVE, nodeRateHz, rateHz, 0);
    }

    /** The recording's sample that became this one of the node's. */
    public long recordedSample(long nodeSample) {
        return Math.max(0, Math.round(retuner.inputTime(nodeSample)));
    }

    /** How far above the signal the recording's centre lies at one of its samples. */
    public double offsetHz(long recordedSample) {
        return offsetHz.applyAsDouble(metadata.captureAt(recordedSample));
    }

    /** This listener gets what the other would if I and Q were exchanged, while it wants to. Call it before receiving starts. */
    public void showMirrorImageTo(SampleListener listener) {
        mirror = new Mirror(listener);
    }

    @Override
    public void startReceiving(SampleListener listener) {
        Thread thread = new Thread(() -> listener.ended(replay(listener)), "lowcrest-replay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void transmit(Samples frame, int count) {
        throw new IllegalStateException("a recording that is being replayed cannot transmit");
    }

    @Override
    public void idle(int count) {
        transmit(buffer, count);
    }

    @Override
    public void endTransmission() {}

    private @Nullable RuntimeException replay(SampleListener listener) {
        try {
            SampleSink sink = (samples, count) -> wanted = listener.samples(samples, count);
            SampleSource source = recording.read();
            List<Capture> captures = metadata.captures();
            for (int n = 0; n < captures.size(); n++) {
                double captureOffsetHz = offsetHz.applyAsDouble(captures.get(n));
                retuner.retune(captureOffsetHz);
                if (mirror != null) {
                    mirror.tuner.retune(captureOffsetHz);
                }
                long left = n + 1 < captures.size()
                        ? captures.get(n + 1).start() - captures.get(n).start()
                        : Long.MAX_VALUE;
                for (int count = 1; left > 0 && count > 0 && wanted; left -= count) {
                    count = source.read(buffer, 0, (int) Math.min(left, buffer.capacity()));
                    pass(count, sink);
                }
            }
            // A frame may end with the file, and part of it is then still in the resampler.
            buffer.clear(0, retuner.memory());
            pass(retuner.memory(), sink);
            if (mirror != null) {
                mirror.listener.ended(null);
            }
            return null;
        } catch (IOException e) {
            return new UncheckedIOException("cannot read " + recording.name(), e);
        } catch (RuntimeException | Error e) {
            return Bug.unchecked(e);
        }
    }

    private void pass(int count, SampleSink sink) {
        if (mirror != null) {
            mirror.pass(count);
        }
        retuner.pass(buffer, count, sink);
    }

    /** The mirror is about the recording's centre, so it comes before any shift. */
    private final class Mirror implements SampleSink {
        final SampleListener listener;
        final Retuner tuner = new Retuner(Direction.RECEIVE, nodeRateHz, rateHz, 0);
        private final Samples swapped = new Samples(Retuner.RUN);
        private boolean watching = true;

        Mirror(SampleListener listener) {
            this.listener = listener;
        }

        void pass(int count) {
            if (watching) {
                System.arraycopy(buffer.re, 0, swapped.im, 0, count);
                System.arraycopy(buffer.im, 0, swapped.re, 0, count);
                tuner.pass(swapped, count, this);
            }
        }

        @Override
        public void accept(Samples samples, int count) {
            watching &= listener.samples(samples, count);
        }
    }
}
