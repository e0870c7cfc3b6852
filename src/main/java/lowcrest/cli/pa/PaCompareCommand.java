package lowcrest.cli.pa;

import static lowcrest.config.Setting.Trait.RADIO;
import static lowcrest.config.Setting.Trait.REPEATED;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.fit.Fit;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.StimulusOptions;
import lowcrest.coding.Code;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.LabOptions;
import lowcrest.config.MannerOptions;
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
import lowcrest.lab.selftest.Bench;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.report.Report;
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
final class PaCompareCommand extends RigCommand {
    private static final String USUAL_WAVEFORMS = "ofdm,gmc,wht,slm-wht,awpm,sc-fde";
    private static final int MAX_WAVEFORMS = 16;
    /** A model costs no air time, so its loop is long enough to hold the rarer peaks. */
    private static final int MODEL_LOOP_SAMPLES = 100_000;

    private final AtomicInteger begun = new AtomicInteger();

    PaCompareCommand() {
        super(
                DriveOptions.OPTIONAL_PA.help("In place of radios: a model's file, or rapp[:p=2,sat=0.5]."),
                RIG,
                ModeOptions.WAVEFORM
                        .with(REPEATED)
                        .label("NAMES")
                        .help("In turn or parted by commas (default: " + USUAL_WAVEFORMS + "):\n" + Parts.WAVEFORMS),
                StimulusOptions.MODULATION,
                ModeOptions.PEAKS_CODE,
                StimulusOptions.CHANNEL,
                DriveOptions.CLIP,
                DriveOptions.ACLR.usual(40).help("The least ACLR (default: {})."),
                PaOptions.EVM,
                LabOptions.TARGET_BER.help("The uncoded error rate for total degradation (default: {})."),
                RadioOptions.HARDWARE,
                ProfileOptions.ALL,
                PaOptions.OUTPUT_DBM,
                PaOptions.INPUT_DBM,
                PaOptions.FLOOR,
                RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Calibration calibration = new Calibration(values(), Optional.empty());
        IdealSetup setup = setup();
        List<Scheme> schemes = mode().code(Code.NONE).overLabelled(schemes());
        Comparison.Limits limits = limits(find(SignalOptions.LEVEL).orElse(0.0));
        stageCsv(outputs);
        return new Outcome(
                hardware().namesBoth() ? measure(setup, schemes) : model(setup, schemes, limits, calibration));
    }

    private Report model(IdealSetup setup, List<Scheme> schemes, Comparison.Limits limits, Calibration calibration)
            throws IOException {
        if (!has(DriveOptions.PA)) {
            throw new BadInput("give --pa, or --tx-radio and --rx-radio");
        }
        values().refuseTyped("is for radios; give --tx-radio and --rx-radio", RADIO);
        values().refuseTyped("is for radios; give --tx-radio and --rx-radio", MannerOptions.CALLSIGN);
        values().refuseTyped(
                        "is for radios; a model has no noise or carrier",
                        PaOptions.AVERAGES,
                        PaOptions.FLOOR,
                        RadioOptions.FREQUENCY);
        FittedAmplifier model = Amplifiers.model(get(DriveOptions.PA));
        Profile profile = setup.profile();
        // Unless the user sets the signal's width, it is that of the model's stimulus, for which the model holds.
        double ownShare = model.stimulus().bandShare() / 0.99;
        boolean own = model.hasMemory()
                && Stream.of(ProfileOptions.RATE, ProfileOptions.OVERSAMPLE, ProfileOptions.PROFILE)
                        .noneMatch(values()::isTyped);
        double share =
                own ? Math.max(0.05, Math.min(Bands.WIDEST_CHANNEL - 1e-3, ownShare)) : 1.0 / profile.oversample();
        double rateHz = own ? model.conditions().sampleRateHz() : profile.sampleRateHz();
        Amplifiers.checkRate(get(DriveOptions.PA), model, rateHz, this::warn);
        Comparison comparison = new Comparison(
                new ModelRig(model),
                model,
                model.needsOtherRate(rateHz) ? EmissionBasis.EXTRAPOLATED : EmissionBasis.MODELLED,
                1 / share / profile.oversample(),
                limits);
        List<Stimulus> stimuli = loops(setup, schemes, MODEL_LOOP_SAMPLES);
        int threads = Runtime.getRuntime().availableProcessors();
        List<Comparison.Row> rows = showing(() -> stage, () -> rows(comparison, stimuli, threads));
        return new RankingReport(rows, limits, calibration)
                .of(rateHz)
                .line("amplifier", get(DriveOptions.PA))
                .line(
                        "signal",
                        signal(ModelReport.span(share, rateHz))
                                + (share == ownShare ? ", like the model's stimulus" : ""));
    }

    /** Ranks the schemes on radios. The amplifier is measured first: its model gives the saturation and the predistorter. */
    private Report measure(IdealSetup setup, List<Scheme> schemes) throws IOException {
        values().refuseTyped("is a model; on radios the amplifier is what is measured", DriveOptions.PA);
        Profile profile = setup.profile();
        Stimulus probe = StimulusOptions.loop(setup, stimulus().scheme("ofdm"), StimulusOptions.RADIO_LOOP_SAMPLES);
        List<Stimulus> stimuli = loops(setup, schemes, StimulusOptions.RADIO_LOOP_SAMPLES);
        double limitDbfs = stimulus().levelDbfs(probe.loop());
        AveragingRig.check(get(PaOptions.AVERAGES), probe.loop().capacity());
        Optional<Floor> floor = floor();
        Function<Bench, Report> work = bench -> {
            Survey survey = new Survey(bench.rig(), probe, probe.loop(), text -> stage = text);
            survey.stepUpTo(limitDbfs);
            survey.stop().ifPresent(cause -> warn("stopped under the limit: " + cause));
            Fit fit = survey.fit(bench.conditions());
            Comparison.Limits limits = limits(survey.top().driveDbfs());
            Comparison comparison = new Comparison(bench.rig(), fit.amplifier(), EmissionBasis.MEASURED, 1, limits);
            Calibration calibration = calibration(floor, bench);
            Report report = new RankingReport(rows(comparison, stimuli, /* threads= */ 1), limits, calibration)
                    .of(profile.sampleRateHz())
                    .line("signal", signal(Units.si(profile.bandwidthHz(), "Hz")));
            ModelReport.add(report, fit, survey.top().pair(), "held-out samples", calibration);
            bench.describe().accept(report);
            return report;
        };
        return showing(() -> stage, () -> onRadios(profile, /* shown= */ null, work));
    }

    private String signal(String width) {
        return stimulus().modulation().label() + ", " + width + " wide";
    }

    /** Reads the limits that each waveform is held to. The usual EVM limits are those of IEEE 802.11 at rate 3/4. */
    private Comparison.Limits limits(double driveDbfs) {
        double aclrDb = get(DriveOptions.ACLR);
        double targetBer = get(LabOptions.TARGET_BER);
        double limitDb = find(PaOptions.EVM)
                .orElse(
                        switch (stimulus().modulation()) {
                            case BPSK -> -8.0;
                            case QPSK -> -13.0;
                            case PSK8 -> -17.0;
                            case QAM16 -> -19.0;
                            case QAM64 -> -25.0;
                            case QAM256 -> -30.0;
                            case QAM1024 -> -35.0;
                        });
        if (!(aclrDb > 0 && aclrDb <= 80 && limitDb < 0 && limitDb >= -80)) {
            throw new BadInput("--aclr must be from 0 to 80 dB, and --evm from -80 to 0");
        } else if (!(targetBer >= 1e-6 && targetBer <= 0.05)) {
            throw new BadInput("--target-ber must be from 1e-6 to 0.05, got " + targetBer);
        } else if (!(driveDbfs >= -80 && driveDbfs <= 0)) {
            throw new BadInput("--level must be from -80 to 0 dBFS, got " + driveDbfs);
        }
        return new Comparison.Limits(aclrDb, limitDb, targetBer, driveDbfs);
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
        Consumer<String> begin = name -> stage = name + ", " + begun.incrementAndGet() + " of " + 4 * stimuli.size();
        return sweeper.each(stimuli, signal -> comparison.rows(signal, clipDb, begin)).stream()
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
}
