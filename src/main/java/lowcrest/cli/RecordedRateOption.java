package lowcrest.cli;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --rate} of a recording that is read. */
final class RecordedRateOption {
    @Option(
            names = "--rate",
            order = 41,
            paramLabel = "S/s",
            converter = Converters.Hertz.class,
            description = "The recording's sample rate (default: from its header or its name).")
    @Nullable
    Double givenHz;

    OptionalDouble hz() {
        return RecordingOptions.optional(givenHz);
    }
}
