package lowcrest.waveform.gmc;

import java.util.Arrays;
import java.util.Locale;
import lowcrest.fault.BadInput;
import lowcrest.waveform.WaveformSettings;
import org.jspecify.annotations.Nullable;

/**
 * A pulse and the time between its rows.
 *
 * @param step in periods, the inverse of the subcarrier spacing; it is rounded to whole chips
 */
public record Lattice(Pulse pulse, double step) {
    /** With this step, 18 rows just fill the 16 blocks between two trainings on the default profile. */
    static final Lattice USUAL = new Lattice(Pulse.WEAK, 1.09);

    private static final int STEPS_PER_PERIOD = 200;

    public Lattice {
        double steps = step * STEPS_PER_PERIOD;
        if (!(step > 0 && step <= 2 && Math.abs(steps - Math.rint(steps)) < 1e-6)) {
            throw new BadInput("step must be over 1 and at most 2 periods, in steps of 0.005; got " + step);
        }
        step = Math.rint(steps) / STEPS_PER_PERIOD;
    }

    static Lattice of(WaveformSettings settings) {
        String name = settings.choice(
                "pulse", Arrays.stream(Pulse.values()).map(Pulse::label).toArray(String[]::new));
        Pulse pulse = Pulse.valueOf(name.toUpperCase(Locale.ROOT));
        return new Lattice(pulse, settings.number("step", pulse == USUAL.pulse ? USUAL.step : pulse.usualStep()));
    }

    /** The lattice that two bytes of parameters name, as one number; null if they name none. */
    static @Nullable Lattice ofCode(int code) {
        int extraSteps = code & 0xFF;
        return Arrays.stream(Pulse.values())
                .filter(pulse -> pulse.id() == code >> 8 && extraSteps <= STEPS_PER_PERIOD)
                .map(pulse -> new Lattice(pulse, 1 + (double) extraSteps / STEPS_PER_PERIOD))
                .findFirst()
                .orElse(null);
    }

    int code() {
        return pulse.id() << 8 | (int) Math.round((step - 1) * STEPS_PER_PERIOD);
    }

    /** The step, at so many samples to a period; halves round up. */
    public int stepSamples(int period) {
        return (int) ((period * Math.round(step * STEPS_PER_PERIOD) + STEPS_PER_PERIOD / 2) / STEPS_PER_PERIOD);
    }
}
