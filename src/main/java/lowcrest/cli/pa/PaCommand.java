package lowcrest.cli.pa;

import picocli.CommandLine.Command;

/** {@code lowcrest pa}. */
@Command(
        name = "pa",
        description = "The amplifier lab: measure an amplifier, model it, predistort it, and rank waveforms on it.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {PaMeasureCommand.class, PaFitCommand.class, PaPredistortCommand.class, PaCompareCommand.class},
        footer = {
            "",
            "Example:",
            "  lowcrest pa compare --pa rapp:p=2",
            "",
            "'lowcrest pa COMMAND --help' describes a command."
        })
public final class PaCommand {}
