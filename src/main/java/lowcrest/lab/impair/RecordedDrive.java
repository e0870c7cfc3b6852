package lowcrest.lab.impair;

import java.io.IOException;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bisection;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.recording.Recording;

/**
 * How a recording drives an amplifier, while its signal is on; see {@link ActiveLevel}. Powers are on the recording's own
 * scale, and NaN where they were not measured.
 *
 * @param gain from the recording to the amplifier's input
 * @param activeShare of the samples
 */
public record RecordedDrive(
        Amplifier amplifier, double gain, double inputPower, double outputPower, double activeShare) {
    /** An output back-off is sought on about so many samples, spread over the recording. */
    private static final int TRIAL_SAMPLES = 1 << 18;

    private static final double MOST_OVERDRIVE_DB = 40;

    private interface Blocks {
        void take(AmplifiedSource run, int from, int count, double inputEnergy);
    }

    /** A recording that is not amplified, and whose power is known or does not matter. */
    public static RecordedDrive stated(double power) {
        return new RecordedDrive(Amplifier.NONE, 1, power, power, Double.NaN);
    }

    /** Reads the recording up to three times. With no target it is the drive as it stands. */
    public static RecordedDrive measure(Recording recording, Amplifier amplifier, Optional<DriveTarget> target)
            throws IOException {
        ActiveLevel level = new ActiveLevel();
        long total = scan(recording, Amplifier.NONE, 1, (run, from, count, energy) -> level.add(energy, count));
        double threshold = level.threshold();
        if (!(threshold > 0)) {
            throw new BadInput(recording.name() + " holds no signal to set a level by");
        }
        double power = level.powerAbove(threshold);
        long active = level.samplesAbove(threshold);
        double activeShare = (double) active / (double) total;
        if (amplifier == Amplifier.NONE) {
            return new RecordedDrive(amplifier, 1, power, power, activeShare);
        }

        double gain = 1;
        if (target.isPresent()) {
            gain = amplifier.saturationAmplitude()
                    / Math.sqrt(power)
                    * Decibels.toAmplitude(-target.get().db());
            if (target.get().kind() == DriveTarget.Kind.BACKOFF) {
                gain = gainFor(target.get().db(), amplifier, trial(recording, threshold, active), gain);
            }
        }
        Correlator sums = new Correlator();
        double[] energies = new double[2];
        scan(recording, amplifier, gain, (run, from, count, energy) -> {
            if (energy >= threshold * count) {
                energies[0] += energy;
                energies[1] += sums.energy(run.output, from, count);
            }
        });
        return new RecordedDrive(amplifier, gain, power, power * energies[1] / energies[0], activeShare);
    }

    /** The amplifier's saturation power, on the recording's scale. */
    double saturationPower() {
        return Math.pow(amplifier.saturationAmplitude() / gain, 2);
    }

    /** NaN with no amplifier. */
    public double backoffDb() {
        return amplifier == Amplifier.NONE ? Double.NaN : Decibels.ofPower(saturationPower() / outputPower);
    }

    public double inputBackoffDb() {
        return backoffDb() + Decibels.ofPower(outputPower / inputPower);
    }

    /** Refuses a run that would turn all that follows it into NaN. */
    static double finiteEnergy(Correlator sums, Samples x, int from, int count, Recording recording) {
        double energy = sums.energy(x, from, count);
        if (!Double.isFinite(energy)) {
            throw new BadInput(recording.name() + " holds values that are not numbers, or absurd; check `format`");
        }
        return energy;
    }

    /** The output is that at the samples' own instants, which has all its power; some of that lies beyond the sampled band. */
    private static long scan(Recording recording, Amplifier amplifier, double gain, Blocks blocks) throws IOException {
        AmplifiedSource source =
                new AmplifiedSource(recording.read(), new OutputStage(amplifier, Converter.NONE, 1), gain);
        Correlator sums = new Correlator();
        long total = 0;
        for (int count = source.next(); count > 0; count = source.next()) {
            for (int done = 0; done < count; done += ActiveLevel.BLOCK_SAMPLES) {
                int from = AmplifiedSource.START + done;
                int length = Math.min(ActiveLevel.BLOCK_SAMPLES, count - done);
                blocks.take(source, from, length, finiteEnergy(sums, source.input, from, length, recording));
            }
            total += count;
        }
        return total;
    }

    /** Active blocks, drawn evenly by the golden ratio so that no period in the signal favours some. */
    private static Samples trial(Recording recording, double threshold, long active) throws IOException {
        Samples kept = new Samples(2 * TRIAL_SAMPLES);
        double share = TRIAL_SAMPLES / (double) active;
        long[] seen = {0};
        int[] length = {0};
        scan(recording, Amplifier.NONE, 1, (run, from, count, energy) -> {
            if (energy >= threshold * count
                    && (double) seen[0]++ * (Math.sqrt(5) - 1) / 2 % 1 < share
                    && length[0] + count <= kept.capacity()) {
                run.input.copyTo(from, kept, length[0], count);
                length[0] += count;
            }
        });
        return Signals.slice(kept, 0, length[0]);
    }

    /** Bisects, about the gain that a linear amplifier would need. */
    private static double gainFor(double backoffDb, Amplifier amplifier, Samples trial, double linearGain) {
        DoubleUnaryOperator backoffAt = db -> {
            Samples output = Signals.scaled(trial, linearGain * Decibels.toAmplitude(db));
            amplifier.amplify(output, output.capacity());
            return Decibels.ofPower(Math.pow(amplifier.saturationAmplitude(), 2) / Signals.meanPower(output));
        };
        double leastDb = backoffAt.applyAsDouble(MOST_OVERDRIVE_DB);
        if (leastDb > backoffDb) {
            throw new BadInput(
                    Units.format("this recording cannot drive the amplifier to under %.2f dB of back-off", leastDb));
        }
        double overdriveDb = Bisection.crossing(backoffAt, backoffDb, -MOST_OVERDRIVE_DB, MOST_OVERDRIVE_DB, 1e-3);
        return linearGain * Decibels.toAmplitude(overdriveDb);
    }
}
