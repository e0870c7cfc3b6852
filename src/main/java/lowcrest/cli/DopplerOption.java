package lowcrest.cli;

import picocli.CommandLine.Option;

/** {@code --doppler}. */
final class DopplerOption {
    @Option(
            names = "--doppler",
            order = 33,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The fading's largest Doppler shift (default: 0).")
    double hz;
}
