package lowcrest.amplifier.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Fir;
import lowcrest.dsp.Likeness;
import lowcrest.dsp.LineFit;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;
import org.jspecify.annotations.Nullable;

/**
 * Where each sample of a looping input lies in the output, and at what phase: y(t₀ + (1 + ε)n) ≈ g·x[n]·e^(j(φ + ωn)). It goes
 * both ways from an anchor, a block at a time, for as long as the output is the input. Here n counts from the anchor.
 */
final class Track {
    static final int BLOCK = 1024;

    /** A block with less of the anchor's coherence is no longer the input. */
    private static final double LEAST_COHERENCE_SHARE = 0.4;

    private static final double QUIET_SHARE = 0.05;
    private static final double CLOCK_DEVIATION = 1e-3;
    private static final double DELAY_VARIANCE = 0.05 * 0.05;
    /** A drift of fewer samples over the whole run is within what the amplifier's own distortion feigns. */
    private static final double LEAST_DRIFT = 0.05;

    private static final int ROUGH_BLOCKS = 64;
    private static final int WANDER_BLOCKS = 16;
    /** Less wander than this is left: it may be the amplifier's own phase, which follows the power. */
    private static final double LEAST_WANDER_RAD = 0.02;

    /** One block's middle, the output's position there less n, and its phase beyond the anchor's ωn. */
    private record Mark(double n, double offset, double phaseRad) {}

    private final Samples x;
    private final Samples derivative;
    private final Resampling y;
    private final Anchor anchor;
    private final double quietEnergy;
    private final List<Mark> marks = new ArrayList<>();
    private final LineFit timing = new LineFit();
    private final LineFit phase = new LineFit();
    private double[] wanderRad = {0};
    private double drift;

    Track(Samples x, Resampling y, Anchor anchor) {
        this.x = x;
        this.y = y;
        this.anchor = anchor;
        derivative = differentiate(x);
        quietEnergy = QUIET_SHARE * BLOCK * Signals.meanPower(x);
        follow(-BLOCK / 2, BLOCK);
        Collections.reverse(marks);
        follow(-BLOCK / 2 - BLOCK, -BLOCK);
        marks.sort(Comparator.comparingDouble(Mark::n));
        if (!marks.isEmpty()) {
            refine();
        }
    }

    boolean isEmpty() {
        return marks.isEmpty();
    }

    /** The first n that may be the input: a block before the first that was, if the output reaches so far. */
    int from() {
        return (int) Math.max(marks.get(0).n - 1.5 * BLOCK, Math.ceil((-0.5 - position(0)) / (1 + drift)));
    }

    int to() {
        return (int) Math.min(
                marks.get(marks.size() - 1).n + 1.5 * BLOCK, Math.ceil((y.length() - 0.5 - position(0)) / (1 + drift)));
    }

    /** ε. */
    double drift() {
        return drift;
    }

    double radPerSample() {
        return anchor.radPerSample() + phaseSlope();
    }

    /** In the output. */
    double position(double n) {
        return n + (marks.isEmpty() ? anchor.outputAt() : timing.along(drift, n));
    }

    /** The conjugate of the carrier, from {@link #from} to {@link #to}. */
    Samples unwinding() {
        int first = from();
        Samples carrier = new Samples(to() - first);
        Arrays.fill(carrier.re, 1);
        Mixer mixer = new Mixer();
        for (int n = 0; n < carrier.capacity(); n += BLOCK / 2) {
            double startRad = phaseRad(first + n);
            double radPerSample = (phaseRad(first + n + BLOCK / 2) - startRad) / (BLOCK / 2.0);
            mixer.mix(carrier, n, Math.min(BLOCK / 2, carrier.capacity() - n), -startRad, -radPerSample);
        }
        return carrier;
    }

    /** The carrier's, with the oscillators' slow wander. */
    private double phaseRad(int n) {
        double place = Math.max(0, Math.min(wanderRad.length - 1, (n - marks.get(0).n) / BLOCK));
        int before = (int) place;
        double rise = wanderRad[Math.min(before + 1, wanderRad.length - 1)] - wanderRad[before];
        return anchor.radPerSample() * n + phase.along(phaseSlope(), n) + wanderRad[before] + (place - before) * rise;
    }

    private double phaseSlope() {
        return phase.slope(1);
    }

    private void follow(int first, int step) {
        for (int n = first; position(n + BLOCK / 2.0) >= 0 && position(n + BLOCK / 2.0) < y.length(); n += step) {
            if (new Correlator().energy(Signals.slice(x, anchor.inputAt() + n, BLOCK), 0, BLOCK) > quietEnergy) {
                Mark mark = measure(n, marks.isEmpty() ? 0 : marks.get(marks.size() - 1).phaseRad);
                if (mark == null) {
                    return;
                }
                marks.add(mark);
                timing.add(mark.n, mark.offset, 1 / DELAY_VARIANCE);
                drift = timing.slope(CLOCK_DEVIATION);
            }
        }
    }

    /** The first blocks were measured on a rough line, so they are measured again. The outermost may be only partly the input. */
    private void refine() {
        marks.replaceAll(old -> Math.abs(old.n) > ROUGH_BLOCKS * BLOCK
                ? old
                : Objects.requireNonNullElse(measure((int) old.n - BLOCK / 2, old.phaseRad), old));
        List<Mark> sound = marks.size() > 4 ? marks.subList(1, marks.size() - 1) : marks;
        timing.clear();
        for (Mark mark : sound) {
            timing.add(mark.n, mark.offset, 1 / DELAY_VARIANCE);
            phase.add(mark.n, mark.phaseRad, 1);
        }
        drift = timing.slope(CLOCK_DEVIATION);
        double span = marks.get(marks.size() - 1).n - marks.get(0).n;
        drift = Math.abs(drift) * span < LEAST_DRIFT ? 0 : drift;

        double[] sums = new double[(int) (span / BLOCK) + 1];
        double[] counts = new double[sums.length];
        for (Mark mark : sound) {
            int block = (int) ((mark.n - marks.get(0).n) / BLOCK);
            for (int b = Math.max(0, block - WANDER_BLOCKS / 2);
                    b < Math.min(sums.length, block + WANDER_BLOCKS / 2);
                    b++) {
                sums[b] += mark.phaseRad - phase.along(phaseSlope(), mark.n);
                counts[b]++;
            }
        }
        Arrays.setAll(sums, b -> sums[b] / Math.max(1, counts[b]));
        if (DoubleStream.of(sums).map(rad -> rad * rad).average().orElse(0) > LEAST_WANDER_RAD * LEAST_WANDER_RAD) {
            wanderRad = sums;
        }
    }

    /** A block that is late by δ is g·(x − δx′), so δ comes from what is left after g·x. Null if it is not the input. */
    private @Nullable Mark measure(int first, double nearRad) {
        Samples heard = y.read(position(first), 1 + drift, BLOCK);
        new Mixer().mix(heard, 0, BLOCK, -anchor.radPerSample() * first, -anchor.radPerSample());
        Samples sent = Signals.slice(x, anchor.inputAt() + first, BLOCK);
        Likeness likeness = Likeness.of(heard, sent);
        if (likeness.coherence() < LEAST_COHERENCE_SHARE * anchor.coherence()) {
            return null;
        }
        Samples error = likeness.undo(heard);
        Arithmetic.addScaled(sent, 0, -1, error, 0, BLOCK);
        double late = -Likeness.of(error, Signals.slice(derivative, anchor.inputAt() + first, BLOCK))
                .gainRe();
        double middle = first + BLOCK / 2.0;
        return new Mark(
                middle,
                position(middle) - middle + late,
                nearRad + Math.IEEEremainder(likeness.phaseRad() - nearRad, 2 * Math.PI));
    }

    /** x′[n] = Σ (−1)^(k+1)·(x[n + k] − x[n − k])/k, under a raised-cosine window. */
    private static Samples differentiate(Samples loop) {
        int reach = 8;
        float[] taps = new float[2 * reach + 1];
        for (int k = 1; k <= reach; k++) {
            taps[reach + k] =
                    (float) ((k % 2 == 0 ? -1 : 1) * Math.pow(Math.cos(Math.PI * k / (2 * reach + 2)), 2) / k);
            taps[reach - k] = -taps[reach + k];
        }
        Samples out = new Samples(loop.capacity());
        Fir.filter(Signals.slice(loop, -reach, loop.capacity() + 2 * reach), 0, taps, out, 0, loop.capacity());
        return out;
    }
}
