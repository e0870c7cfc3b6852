package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.cli.job.Outputs;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.SweepOptions;
import lowcrest.config.Values;
import lowcrest.io.Units;
import lowcrest.lab.goodput.Setting;
import lowcrest.lab.goodput.TuningSearch;
import lowcrest.link.adapt.Knob;
import lowcrest.link.adapt.PolicyTuning;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;

/** {@code lowcrest tune}. */
@Command(
        name = "tune",
        description =
                "Search for better values of the link policy's tuned constants, by the goodput of simulated links.",
        footer = {
            "",
            "Examples:",
            "  lowcrest tune --constant faint_allowance",
            "  lowcrest tune --csv src/main/resources/lowcrest/link/adapt/tuning.csv --force"
        })
public final class TuneCommand extends SweepCommand {
    /** The links that each scene is tuned on, in {@code goodput}'s options. With a peak SNR a link has the amplifier below. */
    private static final String SCENES = """
            STILL  peak-snr=0
            STILL  peak-snr=7
            STILL  peak-snr=16
            STILL  peak-snr=28
            STILL  snr=21 feedback-delay=50ms interference=tone:offset=410k sir=6
            STILL  channel=eva snr=20 feedback-delay=80ms
            SLOW   channel=etu doppler=5 peak-snr=12
            SLOW   channel=eva doppler=3 peak-snr=26
            SLOW   channel=epa doppler=4 snr=16 feedback-delay=80ms
            SLOW   channel=rayleigh doppler=3 snr=15 feedback-delay=60ms
            SLOW   channel=rayleigh doppler=12 snr=7 feedback-delay=30ms
            SLOW   channel=epa doppler=25 snr=9 feedback-delay=4ms
            FAST   channel=eva doppler=50 snr=12
            FAST   channel=etu doppler=120 snr=24 feedback-delay=60ms
            FAST   channel=eva doppler=200 snr=20
            FAST   channel=rayleigh doppler=250 snr=8 feedback-delay=60ms
            FAST   channel=epa doppler=500 snr=25
            FAST   channel=etu doppler=800 snr=18
            BURSTS snr=25 interference=impulses:rate=600,length=250us sir=-10
            BURSTS snr=16 interference=impulses:rate=200,length=100us sir=-5
            BURSTS channel=epa doppler=10 snr=9 interference=impulses:rate=150,length=300us sir=-8
            BURSTS channel=eva doppler=400 snr=24 interference=impulses:rate=500,length=200us sir=3
            BURSTS channel=etu doppler=3 snr=26 interference=impulses:rate=800,length=40us sir=0
            FAINT  peak-snr=-10
            FAINT  peak-snr=-8
            FAINT  peak-snr=-6
            FAINT  peak-snr=-4
            LATE   snr=6 feedback-delay=100ms
            LATE   peak-snr=24 feedback-delay=100ms
            LATE   channel=epa doppler=3 snr=14 feedback-delay=100ms
            LATE   channel=eva doppler=40 snr=28 feedback-delay=100ms
            LATE   channel=etu doppler=300 snr=20 feedback-delay=100ms
            """;

    private static final Map<String, String> AMPLIFIER = Map.of("pa", "rapp:p=2", "aclr", "40");

    private static final SettingGroup SCENE_OPTIONS = SettingGroup.of(
            DriveOptions.ALL, DriveOptions.TRUE_PA, DriveOptions.PA_DRIFT, AirOptions.ALL, FeedbackOptions.DELAY);

    public TuneCommand() {
        super(
                SweepOptions.CONSTANT,
                SweepOptions.SEEDS.usual(2).help("Runs of each link with each value (default: {})."),
                RunOptions.DURATION.usual("1s").help("Each run's air time (default: {})."),
                RunOptions.THREADS);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        TuningSearch search = new TuningSearch(seed(), get(SweepOptions.SEEDS), get(RunOptions.DURATION));
        List<Knob> knobs = knobs();
        Map<Knob.Scene, List<Setting>> scenes = new EnumMap<>(Knob.Scene.class);
        for (String line : SCENES.lines().toList()) {
            List<String> words = List.of(line.split(" +", -1));
            scenes.computeIfAbsent(Knob.Scene.valueOf(words.get(0)), scene -> new ArrayList<>())
                    .add(setting(words.subList(1, words.size()), outputs));
        }
        return runWhole(
                new Sweep<>(
                        "run",
                        sweeper -> search.run(PolicyTuning.USUAL, knobs, scenes, sweeper),
                        (rows, interrupted) -> show(rows)),
                outputs);
    }

    private List<Knob> knobs() {
        String[] labels = Stream.of(Knob.values()).map(Knob::label).toArray(String[]::new);
        return find(SweepOptions.CONSTANT)
                .map(names -> PartSpec.split(names).stream()
                        .map(name -> Knob.of(Parts.oneOf("constant", name, labels)))
                        .distinct()
                        .toList())
                .orElse(List.of(Knob.values()));
    }

    private Setting setting(List<String> options, Outputs outputs) throws IOException {
        Map<String, String> typed = new HashMap<>();
        options.stream().map(option -> option.split("=", 2)).forEach(pair -> typed.put(pair[0], pair[1]));
        if (typed.containsKey(AirOptions.PEAK_SNR.name())) {
            typed.putAll(AMPLIFIER);
        }
        Values values = Values.of(SCENE_OPTIONS, typed);
        AirOptions air = new AirOptions(values);
        DriveOptions.Simulated simulated = new DriveOptions(values).simulated(Profile.DEFAULT, this::warn);
        return new Setting(
                Profile.DEFAULT,
                simulated.drive(),
                simulated.truth(),
                air.resolve(air.snrsDb("")[0], Profile.DEFAULT, outputs::openRecording, this::warn),
                values.get(FeedbackOptions.DELAY));
    }

    private static Report show(List<TuningSearch.Row> rows) {
        Table table = new Rows<>(rows)
                .column("constant", "constant", "%s", row -> row.knob().label())
                .column("value", "value", "%s", row -> row.value())
                .column("before", "before", "%s", row -> row.before())
                .column("lower", "goodput a step lower", "%.3f", row -> thousandths(row.lower()))
                .column("higher", "a step higher", "%.3f", row -> thousandths(row.higher()));
        long moved = rows.stream().filter(row -> row.value() != row.before()).count();
        return new Report("Moved " + moved + " of " + Units.count(rows.size(), "constant") + ".")
                .mainTable("rows", table);
    }

    private static double thousandths(double ratio) {
        return Math.rint(1000 * ratio) / 1000;
    }
}
