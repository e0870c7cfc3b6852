package lowcrest.lab.pa;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.PredistorterLearner;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.ModelChoice;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.lab.curves.Stimulus;

/** Measures an amplifier through a rig: up to the user's limit in steps, then a model, then again with predistortion. */
public final class Survey {
    /** A predistorter, and what the rig made of its drive. */
    public record Corrected(LearnedPredistorter predistorter, Reading reading) {}

    private static final int STEPS = 7;
    private static final double STEP_DB = 2;
    /** The second learns from the predistorted capture, whose drive has the wider spectrum that the model must know. */
    private static final int ROUNDS = 2;

    private static final double POWER_TOLERANCE_DB = 0.05;

    private final Rig rig;
    private final Samples signal;
    private final Meter meter;
    private final Consumer<String> progress;
    private final List<Reading> steps = new ArrayList<>();
    private Optional<String> stop = Optional.empty();
    private Consumer<Reading> observer = reading -> {};

    /** The signal is the stimulus's loop, or that with its crest reduced. */
    public Survey(Rig rig, Stimulus stimulus, Samples signal, Consumer<String> progress) {
        this.rig = rig;
        this.signal = signal;
        this.progress = progress;
        meter = new Meter(stimulus, signal.capacity());
    }

    /** It is given each reading as it is made, while the transmitter is off. */
    public void showTo(Consumer<Reading> readings) {
        observer = readings;
    }

    /** Goes no further once the receiver clips; if it does so at the first step, that is thrown. */
    public List<Reading> stepUpTo(double limitDbfs) {
        for (int step = 1; step <= STEPS && stop.isEmpty(); step++) {
            double levelDbfs = limitDbfs - (STEPS - step) * STEP_DB;
            progress.accept(String.format(Locale.ROOT, "step %d of %d, at %.1f dBFS", step, STEPS, levelDbfs));
            try {
                steps.add(read(Signals.withPower(signal, Decibels.toPower(levelDbfs))));
            } catch (Rig.Clipped clipped) {
                if (steps.isEmpty()) {
                    throw clipped;
                }
                stop = Optional.of(String.valueOf(clipped.getMessage()));
            }
        }
        return List.copyOf(steps);
    }

    /** Why the steps ended under the limit. */
    public Optional<String> stop() {
        return stop;
    }

    /** The last step. */
    public Reading top() {
        return steps.get(steps.size() - 1);
    }

    public Fit fit(Conditions conditions) {
        progress.accept("fitting");
        return Fit.of(top().pair(), ModelChoice.ANY, conditions);
    }

    /** At the last step's output power. The drive's peaks stay within that step's. */
    public Corrected correct(Fit first) {
        Corrected best = null;
        FittedAmplifier model = first.amplifier();
        for (int round = 1; round <= ROUNDS; round++) {
            progress.accept("predistorting, round " + round + " of " + ROUNDS);
            Corrected next = attempt(model);
            best = best == null || next.reading.aclrDb() > best.reading.aclrDb() ? next : best;
            if (round < ROUNDS) {
                model = Fit.of(next.reading.pair(), ModelChoice.ANY, model.conditions())
                        .amplifier();
            }
        }
        return Objects.requireNonNull(best);
    }

    private Reading read(Samples drive) {
        Reading reading = meter.read(rig, drive);
        observer.accept(reading);
        return reading;
    }

    private Corrected attempt(FittedAmplifier model) {
        double power = Decibels.toPower(top().outputDbfs() - model.gainDb());
        Samples wanted = Signals.withPower(signal, power);
        LearnedPredistorter predistorter = PredistorterLearner.learn(model, wanted, Signals.peakAmplitude(wanted));
        UnaryOperator<Samples> predistort = x -> Levels.drive(x, predistorter, model, meter.channel());
        Reading reading = read(Levels.predistorted(wanted, predistort, model, power));
        double shortDb = top().outputDbfs() - reading.outputDbfs();
        if (Math.abs(shortDb) > POWER_TOLERANCE_DB && Math.abs(shortDb) < 1) {
            reading = read(Levels.predistorted(wanted, predistort, model, power * Decibels.toPower(shortDb)));
        }
        return new Corrected(predistorter, reading);
    }
}
