package lowcrest.cli.options;

import lowcrest.config.Parts;
import picocli.CommandLine.Option;

/** {@code --refine}. */
public final class RefineOption {
    @Option(
            names = "--refine",
            order = 14,
            paramLabel = "on|off",
            description =
                    "Count on the receiver to cancel clipping noise and interference, at several times the work (default: on; on radios, only if this machine keeps up).")
    String refine = "on";

    public boolean isOn() {
        return Parts.isOn("--refine", refine);
    }
}
