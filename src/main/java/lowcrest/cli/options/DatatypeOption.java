package lowcrest.cli.options;

import java.nio.file.Path;
import java.util.Optional;
import lowcrest.fault.BadInput;
import lowcrest.recording.Datatype;
import lowcrest.recording.Target;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command stores the samples that it writes. */
public final class DatatypeOption {
    @Option(
            names = "--datatype",
            order = 45,
            paramLabel = "TYPE",
            description =
                    "Write the samples as cs8, cu8, cs16, cf32, cf64, or a SigMF datatype (default: by the ending, or one that loses nothing; cf32 on standard output).")
    @Nullable
    String name;

    /** See {@link Target#of}. */
    public Target target(Path file, Datatype natural) {
        Optional<Datatype> asked = Optional.ofNullable(name)
                .map(
                        text -> Datatype.named(text)
                                .orElseThrow(
                                        () -> new BadInput(
                                                "unknown datatype '" + text
                                                        + "'; choose from cs8, cu8, cs16, cf32 and cf64, or a SigMF datatype such as ci16_be")));
        return Target.of(file, asked, natural);
    }
}
