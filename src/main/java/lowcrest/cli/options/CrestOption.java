package lowcrest.cli.options;

import lowcrest.config.Parts;
import lowcrest.dsp.Samples;
import lowcrest.lab.curves.Stimulus;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --cfr} for a looping test signal. */
public final class CrestOption {
    @Option(
            names = "--cfr",
            order = 13,
            paramLabel = "on|off",
            description = "Crest reduction (default: off, or on with --clip).")
    @Nullable
    String reduceCrest;

    /** The loop with its crest reduced, if this option or else {@code --clip} asks for that. */
    public Samples apply(Samples loop, Profile profile, StimulusOptions stimulus) {
        boolean on = reduceCrest == null ? stimulus.clipDb != null : Parts.isOn("--cfr", reduceCrest);
        return on ? Stimulus.crestReduced(loop, profile.oversample(), stimulus.clipDb()) : loop;
    }
}
