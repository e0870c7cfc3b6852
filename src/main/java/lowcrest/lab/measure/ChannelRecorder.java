package lowcrest.lab.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import lowcrest.channel.ChannelHistory;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.frame.read.FrameReader;
import lowcrest.frame.read.FrameScanner;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the channel that each frame's training shows. The receiver times and tunes every frame afresh, so each is first moved
 * and turned to follow on from the one before: delay and phase that all paths share are lost, and belong to the radios anyway.
 */
public final class ChannelRecorder {
    /** A response that has moved less than this since the last one kept is left to interpolation. */
    private static final double LEAST_CHANGE = Decibels.toPower(-30);

    /** Each frame gives up this share of its shift, so that the paths cannot wander out of the taps. */
    private static final double RECENTRING = 0.02;

    private static final int FINE = 16;

    private final Profile profile;
    private final FrameScanner scanner;
    private final ChannelState state;
    private final Fft fft;
    private final List<Double> timesS = new ArrayList<>();
    private final List<Samples> responses = new ArrayList<>();
    private @Nullable Samples latest;
    private double latestS;
    private double gainSum;
    private double noiseSum;
    private boolean full;

    /** Records from the frames whose header is {@code wanted}. */
    public ChannelRecorder(Profile profile, Predicate<FrameHeader> wanted) {
        this.profile = profile;
        state = new ChannelState(profile.subcarriers());
        fft = new Fft(FINE * profile.subcarriers());
        scanner = new FrameScanner(profile, new FrameScanner.Listener() {
            @Override
            public void frame(FrameReader reader) {
                if (reader.isWhole() && wanted.test(reader.header())) {
                    take(reader);
                }
            }

            @Override
            public void cutShort(FrameHeader header, long start) {}
        });
    }

    public void hear(Samples samples, int count) {
        if (!full) {
            scanner.accept(samples, 0, count);
        }
    }

    /** Whether the limit was reached, and the rest left out. */
    public boolean isFull() {
        return full;
    }

    /** Ends the stream, and returns the channel; empty if no frame was heard. */
    public Optional<ChannelHistory> finish() {
        scanner.interrupt(0);
        if (latest == null) {
            return Optional.empty();
        }
        keepLatest();
        int spanChips = Math.min(profile.prefixChips() - profile.crossfadeChips(), ChannelHistory.MAX_TAPS / 2 - 1);
        int oversample = Math.min(2, profile.oversample());
        double snrDb = Decibels.ofPower(gainSum / noiseSum);
        return Optional.of(ChannelHistory.fit(timesS, responses, profile.bandwidthHz(), spanChips, oversample, snrDb));
    }

    private void take(FrameReader reader) {
        reader.describeChannel(state);
        gainSum += state.meanGain();
        noiseSum += state.meanNoise();
        double radPerSubcarrier = 0;
        double phaseRad = 0;
        for (int training = 0; training < reader.trainings() && !full; training++) {
            Samples response = new Samples(profile.subcarriers());
            double timeS = (double) reader.describeTraining(training, response) / profile.sampleRateHz();
            if (training == 0 && latest != null) {
                radPerSubcarrier = (1 - RECENTRING) * slopeToward(latest, response);
                Samples moved = Signals.scaled(response, 1);
                new Mixer().mix(moved, 0, moved.capacity(), 0, radPerSubcarrier);
                phaseRad = Likeness.of(latest, moved).phaseRad();
            }
            new Mixer().mix(response, 0, response.capacity(), phaseRad, radPerSubcarrier);
            if (responses.isEmpty() || hasMoved(response, responses.get(responses.size() - 1))) {
                // After a spell of stillness, the move began only at the last response.
                keepLatest();
                timesS.add(timeS);
                responses.add(response);
                full = (timesS.size() + 3L) * (profile.subcarriers() + 1) > ChannelHistory.MAX_VALUES / 2;
            }
            latest = response;
            latestS = timeS;
        }
    }

    /** Keeps the last response that was seen, unless it is kept already. */
    private void keepLatest() {
        if (latest != null && latestS > timesS.get(timesS.size() - 1)) {
            timesS.add(latestS);
            responses.add(latest);
        }
    }

    private static boolean hasMoved(Samples response, Samples kept) {
        Samples change = Signals.scaled(response, 1);
        Arithmetic.addScaled(kept, 0, -1, change, 0, change.capacity());
        return Signals.meanPower(change) > LEAST_CHANGE * Signals.meanPower(kept);
    }

    /** The turn for each subcarrier, that is the delay, which makes a response most like the target. */
    private double slopeToward(Samples target, Samples response) {
        int count = response.capacity();
        Samples product = new Samples(fft.size());
        response.copyTo(0, product, 0, count);
        Arithmetic.scale(product.im, 0, -1, product.im, 0, count);
        Arithmetic.multiply(product, 0, count, target, 1, 0);
        fft.forward(product);
        IntToDoubleFunction power = bin -> product.power(bin & (fft.size() - 1));
        int best = 0;
        for (int bin = -FINE * profile.prefixChips() / 2; bin <= FINE * profile.prefixChips() / 2; bin++) {
            best = power.applyAsDouble(bin) > power.applyAsDouble(best) ? bin : best;
        }
        double below = power.applyAsDouble(best - 1);
        double above = power.applyAsDouble(best + 1);
        double curvature = 2 * power.applyAsDouble(best) - below - above;
        double fraction = curvature > 0 ? Math.max(-1, Math.min(1, (above - below) / (2 * curvature))) : 0;
        return 2 * Math.PI * (best + fraction) / fft.size();
    }
}
