package lowcrest.cli.options;

import lowcrest.cli.job.Converters;
import lowcrest.modem.Framer;
import picocli.CommandLine.Option;

/** {@code --training-spacing}. */
public final class TrainingOption {
    @Option(
            names = "--training-spacing",
            order = 14,
            paramLabel = "BLOCKS",
            converter = Converters.Count.class,
            description = "Blocks between training blocks, a power of two (default: 16). Lower it for fast fading.")
    public int spacing = Framer.DEFAULT_TRAINING_SPACING;
}
