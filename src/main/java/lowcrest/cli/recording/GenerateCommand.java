package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.Map;
import lowcrest.amplifier.fit.Aligner;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.StimulusOptions;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.TestLoop;
import lowcrest.lab.pa.Views;
import lowcrest.modem.Scheme;
import lowcrest.recording.Datatype;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;

/** {@code lowcrest generate}. */
@Command(
        name = "generate",
        description = "Write a test signal that loops without a seam, for a signal generator or 'lowcrest play'.",
        footer = {
            "",
            "Examples:",
            "  lowcrest generate -o stimulus.csv --rate 100M --bandwidth 20M --samples 65536 --level -12",
            "  lowcrest generate -o tones.cs8 --waveform two-tone:spacing=500k --level -6"
        })
public final class GenerateCommand extends Job {
    public GenerateCommand() {
        super(
                RunOptions.OUTPUT.with(REQUIRED),
                SignalOptions.LOOP_SAMPLES,
                SignalOptions.LEVEL,
                SignalOptions.BANDWIDTH.help("The signal's width (default: --rate over --oversample)."),
                ModeOptions.WAVEFORM.help(
                        "two-tone[:spacing=HZ], or one of these (default: ofdm):\n" + Parts.WAVEFORMS),
                StimulusOptions.MODULATION,
                StimulusOptions.CHANNEL,
                StimulusOptions.CFR,
                DriveOptions.CLIP,
                RecordingOptions.DATATYPE,
                ProfileOptions.ALL);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        StimulusOptions stimulus = new StimulusOptions(values());
        IdealSetup setup = stimulus.setup();
        Profile profile = setup.profile();
        double rateHz = profile.sampleRateHz();
        double widthHz = find(SignalOptions.BANDWIDTH).orElse(profile.bandwidthHz());
        int samples = values().within(SignalOptions.LOOP_SAMPLES, 2, TestLoop.MAX_SAMPLES, "");
        if (!(widthHz > 0 && widthHz <= rateHz)) {
            throw new BadInput("--bandwidth must be above 0 and at most the rate, " + Units.si(rateHz, "S/s"));
        }
        Target target = recordings().output(Datatype.CF32, samples);

        PartSpec part = new PartSpec(get(ModeOptions.WAVEFORM));
        boolean tones = part.name().equals("two-tone");
        TestLoop loop;
        String what;
        if (tones) {
            values().refuseTyped(
                            "does nothing for two tones",
                            ModeOptions.MODULATION,
                            DriveOptions.CFR,
                            DriveOptions.CLIP,
                            AirOptions.CHANNEL,
                            SignalOptions.BANDWIDTH);
            loop = TestLoop.twoTones(samples, part.checked(part.hertz("spacing", widthHz / 2)), rateHz);
            what = "two tones " + Units.exactly(loop.widthHz(), "Hz") + " apart";
        } else {
            Scheme scheme = stimulus.scheme(get(ModeOptions.WAVEFORM));
            loop = TestLoop.of(setup, scheme, samples, widthHz, stimulus.askedClipDb());
            what = scheme.label() + " " + scheme.modulation().label() + ", " + Units.si(loop.widthHz(), "Hz") + " wide";
        }
        Samples unit = loop.unit();
        double dbfs = stimulus.levelDbfs(unit);
        if (target.datatype().isInteger()
                && Decibels.toAmplitude(dbfs) * target.datatype().fullScale() < 2) {
            throw new BadInput("at " + Units.db(dbfs) + "FS the signal is lost in the rounding of "
                    + target.datatype().label() + "; raise --level, or write more bits");
        }
        RecordingOutput recording = new RecordingOutput(
                outputs, target, RecordingOutput.described(rateHz, Double.NaN, "A loop of " + what));
        recording.keep(Signals.withPower(unit, Decibels.toPower(dbfs)), this::warn);

        Report report = new Report("Wrote a loop of " + Units.count(samples, "sample") + " to " + target.name() + ".")
                .value("samples", samples)
                .value("sample_rate_hz", rateHz)
                .value(tones ? "spacing_hz" : "bandwidth_hz", loop.widthHz())
                .value("power_dbfs", dbfs)
                .value("papr_db", Signals.paprDb(unit))
                .line("signal", what + ", at " + Units.si(rateHz, "S/s"))
                .line("level", Units.db(dbfs) + "FS, with peaks " + Units.db(Signals.paprDb(unit)) + " above");
        recording.describe(report);
        if (samples >= Aligner.MIN_SAMPLES) {
            report.figure(Views.spectra(Map.of("loop", unit), rateHz)).figure(Views.peaks(Map.of("loop", unit)));
        }
        return new Outcome(report);
    }
}
