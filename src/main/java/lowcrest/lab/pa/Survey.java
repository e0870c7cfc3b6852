package lowcrest.lab.pa;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.LearnedPredistorter;
import lowcrest.amplifier.PredistorterLearner;
import lowcrest.amplifier.fit.Fit;
import lowcrest.amplifier.fit.ModelChoice;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.io.Units;
import lowcrest.lab.curves.Stimulus;

/** Measures an amplifier through a rig: up to the user's limit in steps, then a model, then again with predistortion. */
public final class Survey {
    /** A predistorter, and what the rig made of its drive. */
    public record Corrected(LearnedPredistorter predistorter, Reading reading) {}

    private static final int STEPS = 7;
    private static final double STEP_DB = 2;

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

    /** Has each reading passed on as it is made, while the transmitter is off. */
    public void showTo(Consumer<Reading> readings) {
        observer = readings;
    }

    /** Reads the amplifier at rising drives up to the limit. It stops once the receiver clips, and throws if that is at the first step. */
    public List<Reading> stepUpTo(double limitDbfs) {
        for (int step = 1; step <= STEPS && stop.isEmpty(); step++) {
            double levelDbfs = limitDbfs - (STEPS - step) * STEP_DB;
            progress.accept(Units.format("step %d of %d, at %.1f dBFS", step, STEPS, levelDbfs));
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

    /** Predistorts in two rounds at the last step's output power, and returns the better. The drive's peaks stay within that step's. */
    public Corrected correct(Fit fit) {
        progress.accept("predistorting, round 1 of 2");
        Corrected first = attempt(fit.amplifier());
        // The predistorted capture's drive has the wider spectrum that the model must know.
        Fit refit =
                Fit.of(first.reading.pair(), ModelChoice.ANY, fit.amplifier().conditions());
        progress.accept("predistorting, round 2 of 2");
        Corrected second = attempt(refit.amplifier());
        return second.reading.aclrDb() > first.reading.aclrDb() ? second : first;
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

        Reading reading = read(Levels.predistorted(wanted, predistorter, meter.channel(), power));
        double shortDb = top().outputDbfs() - reading.outputDbfs();
        if (Math.abs(shortDb) > POWER_TOLERANCE_DB && Math.abs(shortDb) < 1) {
            reading =
                    read(Levels.predistorted(wanted, predistorter, meter.channel(), power * Decibels.toPower(shortDb)));
        }
        return new Corrected(predistorter, reading);
    }
}
