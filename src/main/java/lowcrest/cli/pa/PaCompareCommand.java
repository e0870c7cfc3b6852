package lowcrest.cli.pa;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.REPEATED;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lowcrest.amplifier.Basis;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.fit.Fit;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.StimulusOptions;
import lowcrest.coding.Code;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.PaOptions;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.dsp.meter.Bands;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.Stimulus;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.lab.pa.Comparison;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.ModelRig;
import lowcrest.lab.pa.Survey;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;

/** {@code lowcrest pa compare}. */
@Command(
        name = "compare",
        description =
                "Rank waveforms on one amplifier, with and without crest reduction and predistortion, by the back-off that meets an ACLR and an EVM limit.",
        footer = {
            "",
            "Examples:",
            "  lowcrest pa compare --pa amp.json --aclr 40 --report ranking.html",
            "  lowcrest pa compare --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915MHz --aclr 35 --waveform ofdm,sc-fde"
        })
final class PaCompareCommand extends Job {
    private static final String USUAL_WAVEFORMS = "ofdm,gmc,wht,slm-wht,awpm,sc-fde";
    private static final int MAX_WAVEFORMS = 16;
    /** A model costs no air time, so its loop is long enough to hold the rarer peaks. */
    private static final int MODEL_LOOP_SAMPLES = 100_000;

    private final AtomicInteger begun = new AtomicInteger();
    private volatile String stage = "starting";

    PaCompareCommand() {
        super(
                DriveOptions.OPTIONAL_PA.help("In place of radios: a model's file, or rapp[:p=2,sat=0.5]."),
                RigOptions.ALL,
                ModeOptions.WAVEFORM
                        .with(REPEATED)
                        .label("NAMES")
                        .help("In turn or parted by commas (default: " + USUAL_WAVEFORMS + "):\n" + Parts.WAVEFORMS),
                StimulusOptions.MODULATION,
                ModeOptions.PEAKS_CODE,
                StimulusOptions.CHANNEL,
                DriveOptions.CLIP,
                LimitOptions.ALL,
                RadioOptions.HARDWARE,
                ProfileOptions.ALL,
                PaOptions.OUTPUT_DBM,
                PaOptions.INPUT_DBM,
                PaOptions.FLOOR,
                RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        CalibrationOptions calibration = new CalibrationOptions(values());
        IdealSetup setup = stimulus().setup();
        RigOptions.requireNeighbours(setup.profile());
        List<Scheme> schemes = mode().code(Code.NONE).overLabelled(schemes());
        Comparison.Limits limits = new LimitOptions(values())
                .resolve(stimulus().modulation(), find(SignalOptions.LEVEL).orElse(0.0));
        Consumer<Table> writeCsv = outputs.stageTable(find(RunOptions.CSV));
        Report report = hardware().namesBoth()
                ? onRadios(setup, schemes, calibration, writeCsv)
                : onModel(setup, schemes, limits, calibration, writeCsv);
        return new Outcome(report, Optional.empty());
    }

    private Report onModel(
            IdealSetup setup,
            List<Scheme> schemes,
            Comparison.Limits limits,
            CalibrationOptions calibration,
            Consumer<Table> writeCsv)
            throws IOException {
        if (!has(DriveOptions.PA)) {
            throw new BadInput("give --pa, or --tx-radio and --rx-radio");
        }
        values().refuseTyped("is for radios; give --tx-radio and --rx-radio", RADIO);
        values().refuseTyped(
                        "is for radios; a model has no noise or carrier",
                        PaOptions.AVERAGES,
                        PaOptions.FLOOR,
                        RadioOptions.FREQUENCY);
        FittedAmplifier model = Amplifiers.model(get(DriveOptions.PA));
        Profile profile = setup.profile();
        // Unless the user sets the signal's width, it gets that of the model's stimulus, where the model is known to
        // hold.
        boolean own = model.hasMemory()
                && Stream.of(ProfileOptions.RATE, ProfileOptions.OVERSAMPLE, ProfileOptions.PROFILE)
                        .noneMatch(values()::isTyped);
        double share = own
                ? Math.max(
                        0.05,
                        Math.min(Bands.WIDEST_CHANNEL - 1e-3, model.stimulus().bandShare() / 0.99))
                : 1.0 / profile.oversample();
        double rateHz = own ? model.conditions().sampleRateHz() : profile.sampleRateHz();
        Amplifiers.checkRate(get(DriveOptions.PA), model, rateHz, this::warn);
        Comparison comparison = new Comparison(
                new ModelRig(model),
                model,
                model.needsOtherRate(rateHz) ? Basis.EXTRAPOLATED : Basis.MODELLED,
                1 / share / profile.oversample(),
                limits);
        List<Stimulus> stimuli = loops(setup, schemes, MODEL_LOOP_SAMPLES);
        List<Comparison.Row> rows = Progress.showing(
                err(),
                () -> stage,
                () -> rows(comparison, stimuli, Runtime.getRuntime().availableProcessors()));
        return new RankingReport(rows, limits, calibration, Optional.empty())
                .of(rateHz, writeCsv)
                .line("amplifier", get(DriveOptions.PA))
                .line(
                        "signal",
                        stimulus().modulation().label() + ", "
                                + (Double.isNaN(rateHz)
                                        ? String.format(Locale.ROOT, "%.3f of the sample rate", share)
                                        : Units.si(share * rateHz, "Hz"))
                                + " wide"
                                + (share == model.stimulus().bandShare() / 0.99 ? ", like the model's stimulus" : ""));
    }

    /** The amplifier is measured first: its model gives the saturation and the predistorter. */
    private Report onRadios(
            IdealSetup setup, List<Scheme> schemes, CalibrationOptions calibration, Consumer<Table> writeCsv)
            throws IOException {
        values().refuseTyped("is a model; on radios the amplifier is what is measured", DriveOptions.PA);
        Profile profile = setup.profile();
        Stimulus probe = StimulusOptions.loop(setup, stimulus().scheme("ofdm"), StimulusOptions.RADIO_LOOP_SAMPLES);
        List<Stimulus> stimuli = loops(setup, schemes, StimulusOptions.RADIO_LOOP_SAMPLES);
        double limitDbfs = stimulus().levelDbfs(probe.loop());
        AveragingRig.check(get(PaOptions.AVERAGES), probe.loop().capacity());
        RigOptions rig = new RigOptions(values(), /* shown= */ null);
        Optional<Floor> floor = rig.floor();
        return Progress.showing(
                err(),
                () -> stage,
                () -> rig.onRadios(profile, bench -> {
                    Survey survey = new Survey(bench.rig(), probe, probe.loop(), text -> stage = text);
                    survey.stepUpTo(limitDbfs);
                    survey.stop().ifPresent(cause -> warn("stopped under the limit: " + cause));
                    Fit fit = survey.fit(bench.conditions());
                    Comparison.Limits limits = new LimitOptions(values())
                            .resolve(stimulus().modulation(), survey.top().driveDbfs());
                    Comparison comparison = new Comparison(bench.rig(), fit.amplifier(), Basis.MEASURED, 1, limits);
                    Optional<Floor> valid = floor.filter(known -> rig.matches(known, bench, this::warn));
                    Report report = new RankingReport(
                                    rows(comparison, stimuli, /* threads= */ 1), limits, calibration, valid)
                            .of(profile.sampleRateHz(), writeCsv)
                            .line(
                                    "signal",
                                    stimulus().modulation().label() + ", " + Units.si(profile.bandwidthHz(), "Hz")
                                            + " wide");
                    ModelReport.add(
                            report,
                            fit,
                            survey.top().pair(),
                            "held-out samples",
                            calibration,
                            valid.map(Floor::gainDb).orElse(calibration.setUpGainDb()));
                    bench.describe().accept(report, this::warn);
                    return report;
                }));
    }

    private static List<Stimulus> loops(IdealSetup setup, List<Scheme> schemes, int samples) {
        return schemes.stream()
                .map(scheme -> StimulusOptions.loop(setup, scheme, samples))
                .toList();
    }

    private List<Comparison.Row> rows(Comparison comparison, List<Stimulus> stimuli, int threads) {
        double clipDb = stimulus().clipDb();
        Sweeper sweeper = new Sweeper(threads);
        stimuli.forEach(signal -> sweeper.keepWithinHeap(comparison.bytes(signal)));
        return sweeper
                .each(
                        stimuli,
                        signal -> comparison.rows(
                                signal,
                                clipDb,
                                name -> stage = name + ", " + begun.incrementAndGet() + " of " + 4 * stimuli.size()))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private List<Scheme> schemes() {
        List<Scheme> schemes = (has(ModeOptions.WAVEFORM) ? values().all(ModeOptions.WAVEFORM) : List.of("auto"))
                .stream()
                        .flatMap(list -> PartSpec.split(Parts.isAuto(list) ? USUAL_WAVEFORMS : list).stream())
                        .distinct()
                        .map(stimulus()::scheme)
                        .toList();
        if (schemes.size() > MAX_WAVEFORMS) {
            throw new BadInput("at most " + MAX_WAVEFORMS + " waveforms can be compared, not " + schemes.size());
        } else if (schemes.stream()
                .anyMatch(scheme -> scheme.waveform().planner().loading() == Loads.ALWAYS)) {
            throw new BadInput("the limits are for one modulation, so leave out loading=on");
        }
        stimulus().clipDb();
        return schemes;
    }

    private StimulusOptions stimulus() {
        return new StimulusOptions(values());
    }
}
