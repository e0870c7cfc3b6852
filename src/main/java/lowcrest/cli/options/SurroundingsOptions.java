package lowcrest.cli.options;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.channel.Disturbance;
import lowcrest.channel.Impulses;
import lowcrest.channel.Interference;
import lowcrest.channel.Surroundings;
import lowcrest.channel.Tone;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that put recorded noise and other signals on simulated air. */
public final class SurroundingsOptions {
    /** With less in the band, scaling by that part would blow up the rest, or the spectrum's own leakage. */
    private static final double LEAST_SHARE_IN_BAND = 1e-3;

    @Option(
            names = "--noise",
            order = 32,
            paramLabel = "REC",
            description =
                    "Loop a recording in place of white noise, at the same SNR. Where the file does not say: REC:format=cu8,rate=2.4M.")
    public @Nullable String noise;

    @Option(
            names = "--interference",
            order = 32,
            paramLabel = "WHAT",
            description =
                    "tone[:offset=300k], impulses[:rate=100,length=10us], or a recording to loop, REC[:offset=0,format=cu8,rate=2M].")
    @Nullable
    String interference;

    @Option(
            names = "--sir",
            order = 32,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description =
                    "The power that the SNR speaks of, over the interferer's mean power in the signal's bandwidth; with its setting power=all, over all of it.")
    @Nullable
    Double sirDb;

    public boolean isPlain() {
        return noise == null && interference == null;
    }

    public Surroundings resolve(double rateHz, double bandwidthHz, Outputs outputs, Job job) throws IOException {
        if (interference == null && ExclusiveOptions.typed(job.spec, "--sir")) {
            throw new BadInput("--sir is the level of an interferer; add --interference");
        }
        Optional<Interference> other = interference == null
                ? Optional.empty()
                : Optional.of(interferer(interference, rateHz, bandwidthHz, outputs, job::warn));
        if (noise == null) {
            return new Surroundings(Optional.empty(), other);
        }
        Disturbance loop = new DisturbanceFile("--noise", noise).load(rateHz, bandwidthHz, outputs, job::warn);
        if (isOutOfBand(loop, rateHz, bandwidthHz)) {
            throw new BadInput(
                    "--noise has next to no power in the signal's bandwidth; move it there, as in REC:offset=-1M");
        }
        return new Surroundings(Optional.of(loop), other);
    }

    /** To follow other words; empty for white noise alone. */
    String describe(Surroundings around) {
        return (around.noise().isEmpty() ? "" : ", noise from " + noise)
                + around.interference()
                        .map(other -> ", " + interference + " at an SIR of " + Units.db(other.sirDb())
                                + (other.inBand() ? " in the band" : " in all"))
                        .orElse("");
    }

    private Interference interferer(
            String text, double rateHz, double bandwidthHz, Outputs outputs, Consumer<String> warn) throws IOException {
        if (sirDb == null) {
            throw new BadInput("--interference needs its level; add one, as in --sir 10");
        }
        String name = text.split(":", -1)[0].strip().toLowerCase(Locale.ROOT);
        DisturbanceFile file =
                name.equals("tone") || name.equals("impulses") ? null : new DisturbanceFile("--interference", text);
        PartSpec spec = file == null ? new PartSpec(text) : file.settings;
        boolean inBand =
                Parts.oneOf("power", spec.word("power", "band"), "band", "all").equals("band");
        Disturbance signal;
        if (file != null) {
            signal = file.load(rateHz, bandwidthHz, outputs, warn);
        } else if (name.equals("tone")) {
            signal = new Tone(spec.hertz("offset", 0.15 * bandwidthHz), rateHz, bandwidthHz);
        } else {
            signal = new Impulses(spec.hertz("rate", 100), spec.seconds("length", 10e-6), rateHz, bandwidthHz);
        }
        if (spec.checked(inBand) && isOutOfBand(signal, rateHz, bandwidthHz)) {
            throw new BadInput("the interferer has next to no power in the signal's " + Units.si(bandwidthHz, "Hz")
                    + ", where --sir counts it; change its offset, or add power=all");
        }
        return new Interference(signal, sirDb, inBand);
    }

    private static boolean isOutOfBand(Disturbance signal, double rateHz, double bandwidthHz) {
        return !(signal.shareInBand() >= LEAST_SHARE_IN_BAND * bandwidthHz / rateHz);
    }
}
