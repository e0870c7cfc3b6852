package lowcrest.cli.pa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.CsvOption;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.Amplifiers;
import lowcrest.cli.options.CalibrationOptions;
import lowcrest.cli.options.CrestOption;
import lowcrest.cli.options.LiveOption;
import lowcrest.cli.options.RadioOptions;
import lowcrest.cli.options.StimulusOptions;
import lowcrest.config.Parts;
import lowcrest.dashboard.Readings;
import lowcrest.dashboard.Subject;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.Stimulus;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.Rig;
import lowcrest.lab.pa.Survey;
import lowcrest.report.Table;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest pa measure}. */
@Command(
        name = "measure",
        description =
                "Measure an amplifier: step the level up to a limit, fit a model, predistort, and measure again. Wire transmitter, amplifier, ATTENUATOR, receiver; see docs/amplifiers.md.",
        footer = {
            "",
            "Examples:",
            "  lowcrest pa measure --tx-radio hackrf:1 --rx-radio hackrf:2 --frequency 915MHz --level -12 -o amp",
            "  lowcrest pa measure --pa rapp:p=1,sat=0.6 --report rehearsal.html"
        })
final class PaMeasureCommand extends Job {

    @Option(
            names = "--pa",
            order = 1,
            paramLabel = "MODEL",
            description =
                    "In place of radios, simulate them with this amplifier: a model's file, or rapp[:p=2,sat=0.5].")
    @Nullable
    String amplifier;

    @Option(
            names = {"-o", "--output"},
            order = 7,
            paramLabel = "FOLDER",
            description = "Keep model.json, dpd.json and each step's drive and averaged capture, as SigMF.")
    @Nullable
    Path folder;

    @Option(
            names = "--bypassed",
            order = 8,
            description =
                    "There is no amplifier in the path: measure the set-up's own floor, and keep it as floor.json.")
    boolean bypassed;

    @Option(
            names = "--waveform",
            order = 10,
            paramLabel = "NAME",
            description = {"One of these (default: ofdm):", Parts.WAVEFORMS})
    String waveform = "auto";

    @Mixin
    CrestOption crest = new CrestOption();

    @Option(
            names = "--peak-snr",
            order = 30,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Simulated: a carrier at saturation over the noise in the signal's bandwidth (default: 40).")
    double peakSnrDb = 40;

    @Option(
            names = "--impairments",
            order = 31,
            paramLabel = "cheap|none",
            description = "Simulated: cheap (default) radios have 8 bits at both ends, and the link's faults.")
    String impairments = "cheap";

    @Mixin
    RigOptions rig = new RigOptions();

    @Mixin
    StimulusOptions stimulus = new StimulusOptions();

    @Mixin
    CalibrationOptions calibration = new CalibrationOptions();

    @Mixin
    LiveOption livePage = new LiveOption();

    @Mixin
    CsvOption csv = new CsvOption();

    private volatile String stage = "starting";

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        calibration.check();
        IdealSetup setup = stimulus.setup(seed);
        Profile profile = setup.profile();
        RigOptions.requireNeighbours(profile);
        Stimulus signal = StimulusOptions.loop(setup, stimulus.scheme(waveform), StimulusOptions.RADIO_LOOP_SAMPLES);
        Samples loop = crest.apply(signal.loop(), profile, stimulus);
        double limitDbfs = StimulusOptions.levelDbfs(rig.levelDbfs, loop);
        AveragingRig.check(rig.averages, loop.capacity());
        Optional<Floor> floor = rig.floor();
        RigOptions.Bench simulated = rig.isRealTime() ? null : simulated(profile);
        if (simulated == null) {
            ExclusiveOptions.refuseTyped(
                    spec,
                    List.of("--pa", "--peak-snr", "--impairments"),
                    "is for simulation; on radios the amplifier is what is measured");
            RadioOptions.frequency(rig.frequencyHz);
        }
        Consumer<Table> writeCsv = csv.stage(outputs);
        SurveyFiles files = new SurveyFiles(outputs, folder, bypassed);

        Subject subject = LiveOption.subject(
                        this, profile, simulated == null ? Subject.Medium.RADIO : Subject.Medium.SIMULATION)
                .fact("amplifier", Objects.requireNonNullElse(amplifier, ""))
                .fact("now", () -> stage);
        Readings readings = new Readings(subject);
        Function<RigOptions.Bench, Outcome> work = bench -> {
            Survey survey = new Survey(bench.rig(), signal, loop, text -> stage = text);
            if (livePage.port != null) {
                survey.showTo(reading -> readings.add(new Readings.Reading(
                        reading.pair().input(),
                        reading.pair().output(),
                        reading.symbols(),
                        reading.aclrDb(),
                        reading.evmDb())));
            }
            SurveyReport result = new SurveyReport(
                    signal.scheme(),
                    bench,
                    calibration,
                    floor.filter(known -> rig.matches(known, bench, this::warn)),
                    simulated != null);
            Outcome outcome = result.of(survey, limitDbfs, bypassed, files, writeCsv);
            bench.describe().accept(outcome.report(), this::warn);
            return outcome;
        };
        try (LiveOption.Page page = livePage.serve(this, subject, readings)) {
            rig.shown = page.subject();
            return Progress.showing(
                    err(), () -> stage, () -> simulated == null ? rig.onRadios(profile, work) : work.apply(simulated));
        }
    }

    private RigOptions.Bench simulated(Profile profile) throws IOException {
        if (amplifier == null && !bypassed) {
            throw new BadInput("give --tx-radio and --rx-radio, or --pa to simulate them");
        }
        ExclusiveOptions.refuseTyped(spec, RadioOptions.NAMES, "is for radios; give --tx-radio and --rx-radio");
        Amplifier hidden = amplifier == null ? Amplifier.NONE : Amplifiers.named(amplifier);
        if (hidden instanceof FittedAmplifier fitted) {
            Amplifiers.checkRate(String.valueOf(amplifier), fitted, profile.sampleRateHz(), this::warn);
        }
        // The amplifier's saturation sets the receiver's level, also while it is bypassed.
        Amplifier path = bypassed ? Amplifier.NONE : hidden;
        boolean cheap = Parts.oneOf("impairments", impairments, "cheap", "none").equals("cheap");
        AirSettings air = new AirSettings(
                ChannelModel.AWGN,
                0,
                peakSnrDb - Decibels.ofPower(profile.oversample()),
                AirSettings.Reference.SATURATION,
                cheap ? Impairments.CHEAP_PPM : 0,
                Objects.requireNonNullElse(rig.frequencyHz, AirSettings.USUAL_FREQUENCY_HZ),
                cheap ? Impairments.CHEAP : Impairments.NONE);
        Rig.offsetHidingNeighbours(air.carrierOffsetHz() / profile.sampleRateHz(), 1.0 / profile.oversample())
                .ifPresent(cause -> {
                    throw new BadInput(cause);
                });
        return new RigOptions.Bench(
                new AveragingRig(
                        AveragingRig.simulated(path, hidden.saturationAmplitude(), air, profile.sampleRateHz(), seed),
                        rig.averages,
                        air.impairments().bits()),
                new Conditions(profile.sampleRateHz(), Double.NaN, Map.of()),
                Map.of(),
                (report, warn) -> report.line(
                        "simulated",
                        (bypassed ? "no amplifier" : amplifier) + " between " + (cheap ? "cheap" : "ideal")
                                + " radios, at a peak SNR of " + Units.db(peakSnrDb)));
    }
}
