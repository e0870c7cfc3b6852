package lowcrest.cli.sweep;

import static lowcrest.config.Setting.Trait.INCIDENTAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import lowcrest.cli.Main;
import lowcrest.cli.job.Arguments;
import lowcrest.cli.job.CanonicalOptions;
import lowcrest.cli.job.Outputs;
import lowcrest.config.ConfigFile;
import lowcrest.config.RunOptions;
import lowcrest.config.SweepOptions;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.sweep.ShardSet;
import lowcrest.lab.sweep.SweepIdentity;
import lowcrest.lab.sweep.Sweeper;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code lowcrest merge}. */
@Command(
        name = "merge",
        description = "Join the shards of a sweep into the result that one machine would give.",
        footer = {
            "",
            "Run it where the sweep's input files have the names that the shards knew. Example:",
            "  lowcrest ber --esn0 12,15 --max-bits 1e11 --shard 1/2 --checkpoint deep   # on one machine",
            "  lowcrest ber --esn0 12,15 --max-bits 1e11 --shard 2/2 --checkpoint deep   # on another",
            "  lowcrest merge deep --report ber.html"
        })
public final class MergeCommand extends SweepCommand {
    private static final Map<String, Supplier<ShardableCommand>> SWEEPS = Map.of(
            "papr", PaprCommand::new,
            "ber", BerCommand::new,
            "per", PerCommand::new,
            "goodput", GoodputCommand::new,
            "thresholds", ThresholdsCommand::new);

    private String sweepCommand = "";

    public MergeCommand() {
        super(SweepOptions.SHARDS, RunOptions.THREADS);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        values().refuseTyped("is the shards' own; leave it out", RunOptions.SEED);
        List<Path> files = ShardSet.filesIn(values().all(SweepOptions.SHARDS));
        for (Path file : files) {
            outputs.protect(file);
        }
        ShardSet shards = ShardSet.read(files);
        SweepIdentity stored = shards.sweep();
        sweepCommand = CanonicalOptions.command(stored.command(), stored.options());
        Sweep<?> sweep = rebuild(stored, files.get(0), outputs);
        stageCsv(outputs);
        double lackingShare = sweep.rehearse(new Sweeper(get(RunOptions.THREADS), shards.ledger()));
        shards.betterMargin(lackingShare)
                .ifPresent(margin -> warn("the shards stopped short by about " + Units.percent(lackingShare)
                        + " of their work, which now runs here; to share it out, stop this and run each again with"
                        + " --shard-margin " + Units.exact(margin)));
        return runMerged(sweep, shards, outputs);
    }

    @Override
    public String pageCommand() {
        return sweepCommand;
    }

    /**
     * The sweep that the shards are of. What they say is only data: it can name one of the sweeps and the options that decide its
     * result, and that command is prepared but never run, so no output or program can come from there.
     */
    private Sweep<?> rebuild(SweepIdentity stored, Path file, Outputs outputs) throws IOException {
        if (!stored.lowcrest().equals(Main.version())) {
            warn(file + " was made by lowcrest " + stored.lowcrest() + ", and this is " + Main.version()
                    + "; a run of this version may differ from the result, by chance or as its changelog says");
        }
        Supplier<ShardableCommand> maker = SWEEPS.get(stored.command());
        if (maker == null) {
            throw new BadInput(file + " is damaged: '" + stored.command() + "' is not a sweep");
        }
        ShardableCommand command = maker.get();
        Set<String> deciding = command.values()
                .group()
                .only(setting -> !setting.is(INCIDENTAL))
                .names();
        for (String key : stored.options().keySet()) {
            if (!deciding.contains(key)) {
                throw new BadInput(file + " is damaged: --" + key + " is no part of a sweep");
            }
        }
        CanonicalOptions.refuseStreams(stored.options());
        requireInputs(stored);
        Arguments.declare(new CommandLine(command))
                .setErr(err())
                .setDefaultValueProvider(new Arguments.Defaults(new ConfigFile(file.toString(), stored.options())))
                .parseArgs();
        command.readValues();
        command.protectInputs(outputs);
        return command.prepare(outputs);
    }

    private static void requireInputs(SweepIdentity stored) throws IOException {
        for (Map.Entry<String, String> input : stored.inputs().entrySet()) {
            Path file = Path.of(input.getKey());
            if (!Files.exists(file)) {
                throw new BadInput(
                        "the sweep read " + file + ", which is not here; copy it, or merge where the shards ran");
            } else if (!CanonicalOptions.digest(file).equals(input.getValue())) {
                throw new BadInput(file + " has changed since the shards read it; put it back, or run the sweep again");
            }
        }
    }
}
