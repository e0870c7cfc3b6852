package lowcrest.cli.options;

import lowcrest.cli.job.Converters;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The one real radio that a command uses, and its frequency. */
public final class TunedRadio {
    @Option(
            names = "--radio",
            order = 1,
            required = true,
            paramLabel = "RADIO",
            description = "hackrf[:SERIAL] or soapy:driver=NAME[,key=value].")
    public String name;

    @Option(
            names = "--frequency",
            order = 2,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The centre frequency. A radio never transmits without it.")
    @Nullable
    Double givenHz;

    /** Refuses to go on if none was given. */
    public double frequencyHz() {
        return RadioOptions.frequency(givenHz);
    }
}
