package lowcrest.cli.pa;

import static lowcrest.config.Setting.Trait.RADIO;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.StimulusOptions;
import lowcrest.config.AirOptions;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.PaOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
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
import picocli.CommandLine.Command;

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

    private volatile String stage = "starting";

    PaMeasureCommand() {
        super(
                DriveOptions.OPTIONAL_PA.help(
                        "In place of radios, simulate them with this amplifier: a model's file, or rapp[:p=2,sat=0.5]."),
                RigOptions.ALL,
                RunOptions.OUTPUT
                        .label("FOLDER")
                        .help("Keep model.json, dpd.json and each step's drive and averaged capture, as SigMF."),
                PaOptions.BYPASSED,
                ModeOptions.WAVEFORM.help("One of these (default: ofdm):\n" + Parts.WAVEFORMS),
                StimulusOptions.MODULATION,
                StimulusOptions.CHANNEL,
                StimulusOptions.CFR,
                DriveOptions.CLIP,
                AirOptions.ONE_PEAK_SNR
                        .usual(40)
                        .help(
                                "Simulated: a carrier at saturation over the noise in the signal's bandwidth (default: {})."),
                AirOptions.IMPAIRMENTS.help(
                        "Simulated: cheap (default) radios have 8 bits at both ends, and the link's faults."),
                RadioOptions.HARDWARE,
                ProfileOptions.ALL,
                PaOptions.OUTPUT_DBM,
                PaOptions.INPUT_DBM,
                RunOptions.LIVE,
                PaOptions.FLOOR,
                RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        CalibrationOptions calibration = new CalibrationOptions(values());
        StimulusOptions stimulus = new StimulusOptions(values());
        RigOptions rig = new RigOptions(values(), /* shown= */ null);
        IdealSetup setup = stimulus.setup();
        Profile profile = setup.profile();
        RigOptions.requireNeighbours(profile);
        Stimulus signal = StimulusOptions.loop(
                setup, stimulus.scheme(get(ModeOptions.WAVEFORM)), StimulusOptions.RADIO_LOOP_SAMPLES);
        Samples loop = stimulus.reduceCrest(signal.loop(), profile);
        double limitDbfs = stimulus.levelDbfs(loop);
        AveragingRig.check(get(PaOptions.AVERAGES), loop.capacity());
        Optional<Floor> floor = rig.floor();
        RigOptions.Bench simulated = hardware().namesBoth() ? null : simulated(profile);
        if (simulated == null) {
            values().refuseTyped(
                            "is for simulation; on radios the amplifier is what is measured",
                            DriveOptions.PA,
                            AirOptions.PEAK_SNR,
                            AirOptions.IMPAIRMENTS);
            hardware().frequencyHz();
        }
        Consumer<Table> writeCsv = outputs.stageTable(find(RunOptions.CSV));
        SurveyFiles files = new SurveyFiles(outputs, find(RunOptions.OUTPUT).orElse(null), get(PaOptions.BYPASSED));

        Subject subject = LivePage.subject(
                        this, profile, simulated == null ? Subject.Medium.RADIO : Subject.Medium.SIMULATION)
                .fact("amplifier", find(DriveOptions.PA).orElse(""))
                .fact("now", () -> stage);
        Readings readings = new Readings(subject);
        Function<RigOptions.Bench, Outcome> work = bench -> {
            Survey survey = new Survey(bench.rig(), signal, loop, text -> stage = text);
            if (has(RunOptions.LIVE)) {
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
            Outcome outcome = result.of(survey, limitDbfs, get(PaOptions.BYPASSED), files, writeCsv);
            bench.describe().accept(outcome.report(), this::warn);
            return outcome;
        };
        try (LivePage.Page page = LivePage.serve(this, subject, readings)) {

            return Progress.showing(
                    err(),
                    () -> stage,
                    () -> simulated == null
                            ? new RigOptions(values(), page.subject()).onRadios(profile, work)
                            : work.apply(simulated));
        }
    }

    private RigOptions.Bench simulated(Profile profile) throws IOException {
        if (!has(DriveOptions.PA) && !get(PaOptions.BYPASSED)) {
            throw new BadInput("give --tx-radio and --rx-radio, or --pa to simulate them");
        }
        values().refuseTyped("is for radios; give --tx-radio and --rx-radio", RADIO);
        Amplifier hidden = !has(DriveOptions.PA) ? Amplifier.NONE : Amplifiers.named(get(DriveOptions.PA));
        if (hidden instanceof FittedAmplifier fitted) {
            Amplifiers.checkRate(get(DriveOptions.PA), fitted, profile.sampleRateHz(), this::warn);
        }
        // The amplifier's saturation sets the receiver's level, also while it is bypassed.
        Amplifier path = get(PaOptions.BYPASSED) ? Amplifier.NONE : hidden;
        boolean cheap = Parts.oneOf("impairments", get(AirOptions.IMPAIRMENTS), "cheap", "none")
                .equals("cheap");
        AirSettings air = new AirSettings(
                ChannelModel.AWGN,
                0,
                get(AirOptions.ONE_PEAK_SNR) - Decibels.ofPower(profile.oversample()),
                AirSettings.Reference.SATURATION,
                cheap ? Impairments.CHEAP_PPM : 0,
                find(RadioOptions.FREQUENCY).orElse(AirSettings.USUAL_FREQUENCY_HZ),
                cheap ? Impairments.CHEAP : Impairments.NONE);
        Rig.offsetHidingNeighbours(air.carrierOffsetHz() / profile.sampleRateHz(), 1.0 / profile.oversample())
                .ifPresent(cause -> {
                    throw new BadInput(cause);
                });
        return new RigOptions.Bench(
                new AveragingRig(
                        AveragingRig.simulated(path, hidden.saturationAmplitude(), air, profile.sampleRateHz(), seed()),
                        get(PaOptions.AVERAGES),
                        air.impairments().bits()),
                new Conditions(profile.sampleRateHz(), Double.NaN, Map.of()),
                Map.of(),
                (report, warn) -> report.line(
                        "simulated",
                        (get(PaOptions.BYPASSED) ? "no amplifier" : get(DriveOptions.PA)) + " between "
                                + (cheap ? "cheap" : "ideal") + " radios, at a peak SNR of "
                                + Units.db(get(AirOptions.ONE_PEAK_SNR))));
    }
}
