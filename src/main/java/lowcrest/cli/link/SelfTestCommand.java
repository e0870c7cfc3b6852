package lowcrest.cli.link;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.ConfigFile;
import lowcrest.config.MannerOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.dsp.Simd;
import lowcrest.fault.BadInput;
import lowcrest.lab.selftest.Bench;
import lowcrest.lab.selftest.Check;
import lowcrest.lab.selftest.SelfTest;
import lowcrest.radio.Radios;
import lowcrest.report.JsonReport;
import lowcrest.report.Report;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

/** {@code lowcrest selftest}. */
@Command(
        name = "selftest",
        description =
                "Check one radio, or two on a cable, and write a config for them and a file for a bug report. It transmits, a tone, only with --frequency.",
        footer = {
            "",
            "Put 30 dB of attenuation or more between two radios: each of them transmits.",
            "",
            "Examples:",
            "  lowcrest selftest --radio hackrf",
            "  lowcrest selftest --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915MHz -o pair"
        })
public final class SelfTestCommand extends Job {
    /** Where it listens if it is given no frequency. Every radio tunes there. */
    private static final double LISTENING_HZ = 915e6;

    /** The radios' settings, which the config repeats if they are given. */
    private static final SettingGroup HARDWARE =
            RadioOptions.HARDWARE.only(setting -> !setting.equals(RadioOptions.RX_GAIN));

    /** It takes these only to refuse them, also from a configuration. */
    private static final SettingGroup MANNERS =
            SettingGroup.of(Stream.of(MannerOptions.CALLSIGN, MannerOptions.DUTY_CYCLE, MannerOptions.LISTEN)
                    .map(setting -> setting.help("Refused with `frequency`: the tone is for a cable."))
                    .toArray(SettingGroup[]::new));

    private volatile String stage = "starting";

    public SelfTestCommand() {
        super(
                RadioOptions.ONE_RADIO,
                RadioOptions.TX_RADIO.help("Or two on a cable: the one that sends the tone."),
                RadioOptions.RX_RADIO.help("And the one that hears it, which may be the same if it is full duplex."),
                RadioOptions.FREQUENCY.help(
                        "The carrier. Without it nothing is sent, and one radio only listens, at 915 MHz."),
                RunOptions.OUTPUT
                        .label("NAME")
                        .usual("selftest")
                        .help("Write the config as NAME.toml, and all findings as NAME.json (default: {})."),
                HARDWARE,
                MANNERS);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Bench bench = bench();
        String name = get(RunOptions.OUTPUT).toString().replaceFirst("\\.(toml|json)$", "");
        Outputs.Staged config = outputs.stage(Path.of(name + ".toml"));
        Outputs.Staged findings = outputs.stage(Path.of(name + ".json"));
        SelfTest test = showing(() -> stage, () -> SelfTest.run(bench, now -> stage = now));

        Map<String, String> settings = new LinkedHashMap<>(test.settings());
        HARDWARE.settings().stream()
                .filter(this::has)
                .forEach(setting -> settings.put(setting.name(), get(setting).toString()));
        config.keep(ConfigFile.toml(settings));

        List<String> failed = test.checks().stream()
                .filter(check -> !check.ok())
                .map(Check::name)
                .distinct()
                .toList();
        Report report = new Report(failed.isEmpty() ? "Every check passed." : "Some checks failed.");
        report.line(bench.isPair() ? "tx" : "radio", bench.sender());
        if (bench.isPair()) {
            report.line("rx", bench.receiver());
        }
        Table checks = new Table(Stream.of("name", "radio", "ok", "value", "finding", "advice")
                .map(Table.Column::hidden)
                .toArray(Table.Column[]::new));
        for (Check check : test.checks()) {
            checks.add(check.name(), check.radio(), check.ok(), check.value(), check.finding(), check.advice());
            report.line(
                    check.name() + end(bench, check.radio()),
                    (check.ok() ? "" : "FAILED: ") + check.finding() + ". " + check.advice());
        }
        report.value("checks", checks.records())
                .value("config", settings)
                .value("command", typedCommand())
                .value("machine", machine());
        if (!bench.isPair()) {
            report.line(
                    "not checked",
                    (bench.mayTransmit() ? "" : "the turn-round, which needs --frequency; ")
                            + "the crystal, leak and image, which need two radios");
        }
        report.line("written", name + ".toml, for --config; " + name + ".json, to attach to a bug report");
        StringWriter json = new StringWriter();
        JsonReport.print(report, json, optionNames()::spell);
        findings.keep(json.toString());
        return new Outcome(
                report,
                failed.isEmpty() ? Optional.empty() : Optional.of("these checks failed: " + String.join(", ", failed)));
    }

    /** Says which of two radios a check is about, if it is about one of them. */
    private static String end(Bench bench, String radio) {
        return radio.equals(bench.sender()) == radio.equals(bench.receiver())
                ? ""
                : radio.equals(bench.sender()) ? ", tx" : ", rx";
    }

    private Bench bench() {
        boolean isPair = hardware().namesBoth();
        if (isPair == has(RadioOptions.ONE_RADIO)) {
            throw new BadInput(
                    "name one radio with --radio, or two with --tx-radio and --rx-radio; `lowcrest devices` lists them");
        }
        if (has(RadioOptions.FREQUENCY)
                && (has(MannerOptions.CALLSIGN)
                        || has(MannerOptions.DUTY_CYCLE)
                        || manners().listens())) {
            throw new BadInput(
                    "the self-test's tone keeps no manners; test on a cable, with no `callsign`, `duty-cycle` or `listen-before-talk`");
        }
        double carrierHz =
                isPair ? hardware().frequencyHz() : find(RadioOptions.FREQUENCY).orElse(LISTENING_HZ);
        String sender = get(isPair ? RadioOptions.TX_RADIO : RadioOptions.ONE_RADIO);
        String receiver = isPair ? get(RadioOptions.RX_RADIO) : sender;
        Stream.of(sender, receiver).filter(name -> !Radios.isRadio(name)).forEach(name -> {
            throw new BadInput(Radios.notARadio(name));
        });
        return new Bench(sender, receiver, isPair, carrierHz, has(RadioOptions.FREQUENCY), hardware());
    }

    private static Map<String, Object> machine() {
        Map<String, Object> machine = new LinkedHashMap<>();
        machine.put(
                "lowcrest",
                Objects.requireNonNullElse(
                        SelfTestCommand.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        Stream.of("java.runtime.version", "os.name", "os.version", "os.arch")
                .forEach(key -> machine.put(key.replace('.', '_'), System.getProperty(key)));
        machine.put("cores", Runtime.getRuntime().availableProcessors());
        machine.put("vector_kernels", Simd.ENABLED);
        return machine;
    }
}
