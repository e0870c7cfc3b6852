package lowcrest.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import lowcrest.cli.bench.BenchCommand;
import lowcrest.cli.demo.DemoCommand;
import lowcrest.cli.job.Arguments;
import lowcrest.cli.job.Exit;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.OptionNames;
import lowcrest.cli.link.DevicesCommand;
import lowcrest.cli.link.LinkCommand;
import lowcrest.cli.link.ReceiveCommand;
import lowcrest.cli.link.SelfTestCommand;
import lowcrest.cli.link.SendCommand;
import lowcrest.cli.measure.MeasureCommand;
import lowcrest.cli.pa.PaCommand;
import lowcrest.cli.plan.PlanCommand;
import lowcrest.cli.recording.AnalyzeCommand;
import lowcrest.cli.recording.ConvertCommand;
import lowcrest.cli.recording.GenerateCommand;
import lowcrest.cli.recording.ImpairCommand;
import lowcrest.cli.recording.PlayCommand;
import lowcrest.cli.recording.RecordCommand;
import lowcrest.cli.sweep.BerCommand;
import lowcrest.cli.sweep.GoodputCommand;
import lowcrest.cli.sweep.MergeCommand;
import lowcrest.cli.sweep.PaprCommand;
import lowcrest.cli.sweep.PerCommand;
import lowcrest.cli.sweep.ReproduceCommand;
import lowcrest.cli.sweep.ThresholdsCommand;
import lowcrest.cli.sweep.TuneCommand;
import lowcrest.cli.tunnel.TunnelCommand;
import lowcrest.cli.wifi.WifiCommand;
import lowcrest.config.ConfigFile;
import lowcrest.fault.Log;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code lowcrest} command. */
@Command(
        name = "lowcrest",
        description = "A software-radio transceiver that adapts low-peak waveforms to the amplifier and the channel.",
        synopsisSubcommandLabel = "COMMAND",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        sortOptions = false,
        sortSynopsis = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        scope = CommandLine.ScopeType.INHERIT,
        footer = {
            "",
            "Example:",
            "  lowcrest link README.md -o copy.md --channel etu --pa rapp:p=2",
            "",
            "'lowcrest COMMAND --help' describes a command."
        })
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            LinkCommand.class,
            SendCommand.class,
            ReceiveCommand.class,
            TunnelCommand.class,
            WifiCommand.class,
            MeasureCommand.class,
            PaprCommand.class,
            BerCommand.class,
            PerCommand.class,
            GoodputCommand.class,
            PlanCommand.class,
            ThresholdsCommand.class,
            TuneCommand.class,
            MergeCommand.class,
            ReproduceCommand.class,
            GenerateCommand.class,
            PaCommand.class,
            BenchCommand.class,
            DevicesCommand.class,
            SelfTestCommand.class,
            AnalyzeCommand.class,
            RecordCommand.class,
            ConvertCommand.class,
            ImpairCommand.class,
            PlayCommand.class);

    private Main() {}

    public static void main(String[] args) {
        Log.holdBack();
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, Charset.defaultCharset());
        System.exit(run(args, out, new PrintWriter(standardError(), true, Charset.defaultCharset())));
    }

    /** Runs one command and returns its exit code. */
    public static int run(String[] args, PrintWriter out, PrintWriter err) {
        CommandLine line = commandLine(args);
        OptionNames names = new OptionNames(line, List.of(args));
        line.setOut(names.on(out)).setErr(names.on(err));
        try {
            Optional<Path> config = Arguments.configIn(args);
            if (config.isPresent()) {
                ConfigFile file = ConfigFile.read(config.get());
                boolean forThisCommand =
                        Arguments.keysOf(line).containsAll(file.values().keySet());
                line.setDefaultValueProvider(
                        new Arguments.Defaults(forThisCommand ? file : file.within(Arguments.keysOf(everyCommand()))));
            }
            CommandLine.ParseResult parsed = line.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return Exit.DONE;
            }
            List<CommandLine> commands = parsed.asCommandLineList();
            CommandLine last = commands.get(commands.size() - 1);
            if (last.getCommandSpec().userObject() instanceof Job job) {
                return job.execute();
            }
            last.usage(line.getErr());
            return Exit.BAD_INPUT;
        } catch (IOException | RuntimeException | Error e) {
            return Exit.explain(e, line.getErr());
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** With all their options. */
    public static CommandLine everyCommand() {
        return commandLine(name -> true);
    }

    /** Making every command's options takes time, so those that cannot be needed get only a name and a description. */
    static CommandLine commandLine(String[] args) {
        return commandLine(List.of(args)::contains);
    }

    private static CommandLine commandLine(Predicate<String> needed) {
        CommandLine line = new CommandLine(new Main());
        for (Class<?> type : COMMANDS) {
            Command command = Objects.requireNonNull(type.getAnnotation(Command.class));
            if (needed.test(command.name())) {
                line.addSubcommand(type);
            } else {
                CommandLine.Model.CommandSpec outline = CommandLine.Model.CommandSpec.create();
                outline.usageMessage().description(command.description());
                line.addSubcommand(command.name(), outline);
            }
        }
        return Arguments.declare(line).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    }

    /** The launcher filters the JVM's own stderr, and names the descriptor of the real one in a property. */
    private static OutputStream standardError() {
        Integer descriptor = Integer.getInteger("lowcrest.stderr");
        if (descriptor == null) {
            return System.err;
        }
        try {
            Constructor<FileDescriptor> constructor = FileDescriptor.class.getDeclaredConstructor(int.class);
            constructor.setAccessible(true);
            return new FileOutputStream(constructor.newInstance(descriptor));
        } catch (ReflectiveOperationException | RuntimeException e) {
            return System.err;
        }
    }

    public static String version() {
        return Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"lowcrest " + version()};
        }
    }
}
