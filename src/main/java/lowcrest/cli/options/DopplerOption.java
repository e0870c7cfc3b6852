package lowcrest.cli.options;

import lowcrest.cli.job.Converters;
import picocli.CommandLine.Option;

/** {@code --doppler}. */
public final class DopplerOption {
    @Option(
            names = "--doppler",
            order = 33,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The fading's largest Doppler shift (default: 0).")
    public double hz;
}
