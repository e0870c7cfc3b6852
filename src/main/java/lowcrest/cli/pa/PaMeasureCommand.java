package lowcrest.cli.pa;

import static lowcrest.config.Setting.Trait.RADIO;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Conditions;
import lowcrest.channel.AirSettings;
import lowcrest.channel.Impairments;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.LivePage;
import lowcrest.cli.options.StimulusOptions;
import lowcrest.config.AirOptions;
import lowcrest.config.Amplifiers;
import lowcrest.config.DriveOptions;
import lowcrest.config.MannerOptions;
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
import lowcrest.lab.curves.TestLoop;
import lowcrest.lab.pa.AveragingRig;
import lowcrest.lab.pa.Floor;
import lowcrest.lab.pa.Rig;
import lowcrest.lab.pa.Survey;
import lowcrest.lab.selftest.Bench;
import lowcrest.modem.Scheme;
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
final class PaMeasureCommand extends RigCommand {
    PaMeasureCommand() {
        super(
                DriveOptions.OPTIONAL_PA.help(
                        "In place of radios, simulate them with this amplifier: a model's file, or rapp[:p=2,sat=0.5]."),
                RIG,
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
        Calibration.check(values());
        IdealSetup setup = setup();
        Profile profile = setup.profile();
        Scheme scheme = stimulus().scheme(get(ModeOptions.WAVEFORM));
        Stimulus signal = StimulusOptions.loop(setup, scheme, StimulusOptions.RADIO_LOOP_SAMPLES);
        Samples loop = TestLoop.crestReduced(signal.loop(), profile, stimulus().askedClipDb());
        double limitDbfs = stimulus().levelDbfs(loop);
        AveragingRig.check(get(PaOptions.AVERAGES), loop.capacity());
        Optional<Floor> floor = floor();
        Bench simulated = hardware().namesBoth() ? null : simulated(profile);
        if (simulated == null) {
            values().refuseTyped(
                            "is for simulation; on radios the amplifier is what is measured",
                            DriveOptions.PA,
                            AirOptions.PEAK_SNR,
                            AirOptions.IMPAIRMENTS);
            hardware().frequencyHz();
        }
        stageCsv(outputs);
        SurveyFiles files = new SurveyFiles(outputs, find(RunOptions.OUTPUT).orElse(null), get(PaOptions.BYPASSED));

        Subject.Medium medium = simulated == null ? Subject.Medium.RADIO : Subject.Medium.SIMULATION;
        Subject subject = LivePage.subject(this, profile, medium)
                .fact("amplifier", find(DriveOptions.PA).orElse(""))
                .fact("now", () -> stage);
        Readings readings = new Readings(subject);
        Function<Bench, Outcome> work = bench -> {
            Survey survey = new Survey(bench.rig(), signal, loop, text -> stage = text);
            if (has(RunOptions.LIVE)) {
                survey.showTo(reading -> readings.add(new Readings.Reading(
                        reading.pair().input(),
                        reading.pair().output(),
                        reading.symbols(),
                        reading.aclrDb(),
                        reading.evmDb())));
            }
            SurveyReport result = new SurveyReport(scheme, bench, calibration(floor, bench), simulated != null);
            Outcome outcome = result.of(survey, limitDbfs, get(PaOptions.BYPASSED), files);
            bench.describe().accept(outcome.report());
            return outcome;
        };
        try (LivePage.Page page = LivePage.serve(this, subject, readings)) {
            return showing(
                    () -> stage,
                    () -> simulated == null ? onRadios(profile, page.subject(), work) : work.apply(simulated));
        }
    }

    private Bench simulated(Profile profile) throws IOException {
        if (!has(DriveOptions.PA) && !get(PaOptions.BYPASSED)) {
            throw new BadInput("give --tx-radio and --rx-radio, or --pa to simulate them");
        }
        values().refuseTyped("is for radios; give --tx-radio and --rx-radio", RADIO);
        values().refuseTyped("is for radios; give --tx-radio and --rx-radio", MannerOptions.CALLSIGN);
        String name = find(DriveOptions.PA).orElse("none");
        Amplifier hidden = Amplifiers.named(name);
        Amplifiers.checkRate(name, hidden, profile.sampleRateHz(), this::warn);
        // The amplifier's saturation sets the receiver's level, also while it is bypassed.
        Amplifier path = get(PaOptions.BYPASSED) ? Amplifier.NONE : hidden;
        double peakSnrDb = get(AirOptions.ONE_PEAK_SNR);
        // The channel that the stimulus plans for is no part of the rig.
        AirOptions cable = new AirOptions(values().without(AirOptions.CHANNEL));
        AirSettings air = cable.resolve(peakSnrDb - Decibels.ofPower(profile.oversample()))
                .atSaturation();
        String description = (get(PaOptions.BYPASSED) ? "no amplifier" : name) + " between "
                + (air.impairments().equals(Impairments.NONE) ? "ideal" : "cheap") + " radios, at a peak SNR of "
                + Units.db(peakSnrDb);
        Rig.offsetHidingNeighbours(air.carrierOffsetHz() / profile.sampleRateHz(), 1.0 / profile.oversample())
                .ifPresent(cause -> {
                    throw new BadInput(cause);
                });
        return new Bench(
                new AveragingRig(
                        AveragingRig.simulated(path, hidden.saturationAmplitude(), air, profile.sampleRateHz(), seed()),
                        get(PaOptions.AVERAGES),
                        air.impairments().bits()),
                new Conditions(profile.sampleRateHz(), Double.NaN, Map.of()),
                Map.of(),
                report -> report.line("simulated", description));
    }
}
