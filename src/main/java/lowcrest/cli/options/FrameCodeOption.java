package lowcrest.cli.options;

import lowcrest.coding.Code;
import lowcrest.config.CodeSpec;
import picocli.CommandLine.Option;

/** {@code --code} for commands that count errors in known frames. */
public final class FrameCodeOption {
    @Option(
            names = "--code",
            order = 12,
            paramLabel = "NAME",
            description = {
                "none, conv-1/2 (default), conv-2/3, conv-3/4, ldpc-1/2, ldpc-2/3, ldpc-3/4 or ldpc-5/6.",
                CodeSpec.WCC_HELP
            })
    public String name = "auto";

    public CodeSpec resolve() {
        return CodeSpec.of(name, Code.CONV_1_2);
    }
}
