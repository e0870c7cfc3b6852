package lowcrest.cli.options;

import lowcrest.amplifier.TrueAmplifier;
import lowcrest.config.Quantities;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that makes a simulated amplifier change as a link runs. */
public final class DriftOption {
    @Option(
            names = "--pa-drift",
            order = 28,
            paramLabel = "DB:TIME[:START]",
            description =
                    "Move the true amplifier's saturation by so much over that time, as in -1.5:10s; a time of 0 is a step.")
    @Nullable
    String text;

    public TrueAmplifier.Drift resolve() {
        if (text == null) {
            return TrueAmplifier.Drift.NONE;
        }
        String[] parts = text.split(":", -1);
        if (parts.length < 2 || parts.length > 3) {
            throw new BadInput("--pa-drift takes DB:TIME or DB:TIME:START, as in -1.5:10s; got '" + text + "'");
        }
        try {
            return new TrueAmplifier.Drift(
                    Quantities.decibels(parts[0]),
                    Quantities.seconds(parts[1]),
                    parts.length == 3 ? Quantities.seconds(parts[2]) : 0);
        } catch (BadInput e) {
            throw new BadInput("--pa-drift: " + e.getMessage(), e);
        }
    }
}
