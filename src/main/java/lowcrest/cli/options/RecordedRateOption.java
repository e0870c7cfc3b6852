package lowcrest.cli.options;

import java.util.OptionalDouble;
import lowcrest.cli.job.Converters;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --rate} of a recording that is read. */
public final class RecordedRateOption {
    @Option(
            names = "--rate",
            order = 41,
            paramLabel = "S/s",
            converter = Converters.Hertz.class,
            description = "The recording's sample rate (default: from its header or its name).")
    @Nullable
    Double givenHz;

    public OptionalDouble hz() {
        return RecordingOptions.optional(givenHz);
    }
}
