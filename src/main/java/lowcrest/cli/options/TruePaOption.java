package lowcrest.cli.options;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.cli.results.EmissionReport;
import lowcrest.coding.Code;
import lowcrest.fault.BadInput;
import lowcrest.lab.curves.LeakageTrial;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that gives simulated air another amplifier than the sender's model. */
public final class TruePaOption {
    /** What the sender knows, and what the air has. */
    public record Simulated(DriveSettings drive, TrueAmplifier truth) {
        /** For a command whose own frames are not metered: tries a few like them on the true amplifier, and warns if it leaks. */
        public void check(
                Profile profile, List<Scheme> schemes, Code code, int frameBytes, int spacing, Consumer<String> warn) {
            for (Scheme scheme : truth.isKnownBy(drive.amplifier()) ? List.<Scheme>of() : schemes) {
                LeakageTrial trial = LeakageTrial.of(profile, drive, truth, scheme, code, frameBytes, spacing);
                EmissionReport.warnOfTruth(
                        trial.truth(),
                        trial.believed(),
                        drive.target(),
                        text -> warn.accept("with " + scheme.label() + ", " + text));
            }
        }
    }

    @Option(
            names = "--true-pa",
            order = 27,
            paramLabel = "MODEL",
            description =
                    "The amplifier that simulated air really has, which the sender cannot read (default: that of --pa). --peak-snr counts from it.")
    @Nullable
    String amplifier;

    /** Where {@code --pa} is the truth throughout, the sender needs no tolerance unless one is given. */
    public Simulated resolve(DriveOptions options, TrueAmplifier.Drift drift, Profile profile, Consumer<String> warn)
            throws IOException {
        DriveSettings drive = amplifier == null && drift.db() == 0
                ? options.resolveExact(profile, warn)
                : options.resolve(profile, warn);
        Amplifier model = amplifier == null ? drive.amplifier() : Amplifiers.named(amplifier);
        if (drift.db() != 0 && model.equals(Amplifier.NONE)) {
            throw new BadInput("--pa-drift moves an amplifier's saturation; add --pa or --true-pa");
        } else if (amplifier != null && model instanceof FittedAmplifier fitted) {
            Amplifiers.checkRate(amplifier, fitted, profile.sampleRateHz(), warn);
        }
        return new Simulated(drive, new TrueAmplifier(model, drift));
    }
}
