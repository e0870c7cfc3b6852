package lowcrest.amplifier.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.ObjIntConsumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

/** The learner on excerpts that the test makes, against the formula of the amplifier that it hides. */
class AmplifierLearnerTest {
    private static final int RUNS = 12;
    private static final RappAmplifier RAPP = new RappAmplifier(0.5, 2, Math.toRadians(15));

    private final LearningGoal goal = new LearningGoal(
            40,
            4,
            Converter.IDEAL,
            model -> DriveSettings.of(model, DriveTarget.aclr(40)).predistorter(Profile.DEFAULT));
    private final AmplifierLearner learner = new AmplifierLearner(goal);
    private final ExcerptTransform transform = new ExcerptTransform(4);
    private final Samples signal = goal.signal((RUNS + 1) * ExcerptTransform.BINS, 4.8);
    private final GaussianNoise noise = new GaussianNoise(1);
    private LearntAmplifier model = learner.step(0);

    /** Sends at 5 dB under the model's saturation, and hears it over two paths at an SNR of 30 dB. */
    private void run(int steps, ObjIntConsumer<Samples> amplifier) {
        Samples bins = new Samples(ExcerptTransform.BINS);
        for (int step = 0; step < steps; step++) {
            Samples drive = Signals.through(
                    Signals.scaled(signal, 0.56 * model.saturationAmplitude()),
                    goal.predistorter().apply(model)::predistort);
            Samples heard = Signals.through(drive, amplifier);
            Arithmetic.addScaled(Signals.slice(heard, -13, heard.capacity()), 0, 0.6f, heard, 0, heard.capacity());
            noise.add(heard, 0, heard.capacity(), 4e-3 * Signals.meanPower(heard));
            for (int n = 0; n < RUNS; n++) {
                int from = (2 * n + 1) * transform.samples() / 2;
                transform.of(heard, from).channel(bins, 0);
                learner.hear(drive, from, bins);
            }
            model = learner.step(0.05);
        }
    }

    private static ObjIntConsumer<Samples> behindAConverter(Amplifier amplifier) {
        return new OutputStage(amplifier, Converter.IDEAL, 4)::amplify;
    }

    @Test
    void theCurveIsThatOfTheFormulaThoughTheChannelIsNotFlat() {
        run(20, behindAConverter(RAPP));
        assertTrue(model.cap() > 0.6, "cap " + model.cap());
        for (double drive = 0.2; drive < 0.65; drive += 0.1) {
            double gain = RappAmplifier.gain(drive * drive, 0.5, 2);
            assertEquals(gain, model.gain(drive) / model.gain(0.1), 0.01, "gain at " + drive);
            assertEquals(
                    RAPP.phaseRad() * (Math.pow(drive * gain, 2) - 0.01) / 0.25,
                    model.phaseRad(drive) - model.phaseRad(0.1),
                    0.01,
                    "phase at " + drive);
        }
    }

    @Test
    void theCapIsNeverFarPastWhatWasHeard() {
        for (int step = 0; step < 6; step++) {
            double peak = model.maxDrive();
            run(1, behindAConverter(Amplifier.NONE));
            assertTrue(model.cap() > peak && model.cap() < 1.3 * peak, model.cap() + " after " + peak);
        }
    }

    @Test
    void theModulatorsImageAndLeakAreFound() {
        ObjIntConsumer<Samples> modulator = new ModulatorFaults(0.03f, -0.04f, 0, 0.01f)::apply;
        ObjIntConsumer<Samples> amplifier = behindAConverter(RAPP);
        run(12, (x, count) -> {
            modulator.accept(x, count);
            amplifier.accept(x, count);
        });
        assertEquals(-26, model.faults().imageDbc(), 0.5);
        assertEquals(-40, model.faults().leakDbfs(), 0.5);
    }

    @Test
    void excerptsOfAnotherSignalTeachNothing() {
        double first = model.cap();
        run(4, (x, count) -> {
            x.clear(0, count);
            noise.add(x, 0, count, 1);
        });
        assertEquals(0, learner.excerpts());
        assertEquals(first, model.cap());
    }

    @Test
    void withNothingHeardTheDriveFallsBackToTheFirst() {
        double first = model.cap();
        run(16, behindAConverter(RAPP));
        LearntAmplifier soon = learner.step(2);
        assertTrue(soon.marginDb() > model.marginDb() + 1 || soon.cap() < model.cap(), soon.marginDb() + " dB");
        assertEquals(first, learner.step(3600).cap());
    }

    @Test
    void aSavedModelStartsHighAndIsGivenUpIfItIsWrong() {
        learner.startFrom(RAPP);
        model = learner.step(0);
        assertTrue(model.saturationAmplitude() > 0.4, "saturation " + model.saturationAmplitude());
        run(8, behindAConverter(new RappAmplifier(0.35, 2)));
        assertEquals(RappAmplifier.gain(0.09, 0.35, 2), model.gain(0.3) / model.gain(0.05), 0.015);
    }
}
