package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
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
import lowcrest.lab.curves.Stimulus;
import lowcrest.lab.pa.Views;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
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
    private static final int MAX_SAMPLES = 1 << 22;
    private static final int MAX_OWN_SAMPLES = 2 * MAX_SAMPLES;
    private static final int LEAST_BLOCKS = 2;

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
        int samples = get(SignalOptions.LOOP_SAMPLES);
        StimulusOptions stimulus = new StimulusOptions(values());
        IdealSetup setup = stimulus.setup();
        Profile profile = setup.profile();
        double rateHz = profile.sampleRateHz();
        double widthHz = find(SignalOptions.BANDWIDTH).orElse(profile.bandwidthHz());
        if (samples < 2 || samples > MAX_SAMPLES) {
            throw new BadInput("--samples must be from 2 to " + MAX_SAMPLES + ", got " + samples);
        } else if (!(widthHz > 0 && widthHz <= rateHz)) {
            throw new BadInput("--bandwidth must be above 0 and at most the rate, " + Units.si(rateHz, "S/s"));
        }
        Target target = recordings().target(get(RunOptions.OUTPUT), Datatype.CF32);
        target.requireRoom(samples);

        PartSpec part = new PartSpec(get(ModeOptions.WAVEFORM));
        boolean tones = part.name().equals("two-tone");
        Samples unit;
        if (tones) {
            values().refuseTyped(
                            "does nothing for two tones",
                            ModeOptions.MODULATION,
                            DriveOptions.CFR,
                            DriveOptions.CLIP,
                            AirOptions.CHANNEL,
                            SignalOptions.BANDWIDTH);
            long cycles = Math.round(part.checked(part.hertz("spacing", widthHz / 2)) / 2 / rateHz * samples);
            if (cycles < 1 || 2 * cycles >= samples) {
                throw new BadInput("in this loop the tones' spacing must be from "
                        + Units.si(2 * rateHz / samples, "Hz") + " to under the rate; change it, or raise --samples");
            }
            unit = Stimulus.twoTones(samples, (int) cycles);
            widthHz = 2 * cycles * rateHz / samples;
        } else {
            // The waveform is made at its own oversampling, in as many samples as give the width once resampled.
            int own = (int) Math.round(samples * widthHz / profile.bandwidthHz());
            if (own < LEAST_BLOCKS * profile.blockSamples()) {
                throw new BadInput("--samples must be at least "
                        + (long) Math.ceil(LEAST_BLOCKS * profile.blockSamples() * profile.bandwidthHz() / widthHz)
                        + " to hold two blocks; or lower --subcarriers");
            }
            // A long loop is made with less oversampling, though with no less than it ends up with.
            int spare = Integer.highestOneBit(Math.max(1, 2 * ((own - 1) / MAX_OWN_SAMPLES)));
            Profile made = new Profile(
                    profile.subcarriers(),
                    profile.prefixChips(),
                    profile.crossfadeChips(),
                    profile.oversample() / spare,
                    rateHz / spare);
            Samples loop = Stimulus.ofLength(
                    IdealSetup.linear(made, setup.channel(), seed()),
                    stimulus.scheme(get(ModeOptions.WAVEFORM)),
                    own / spare);
            unit = Signals.resampled(stimulus.reduceCrest(loop, made), samples);
            widthHz = profile.bandwidthHz() * (own - own % spare) / samples;
        }
        double dbfs = stimulus.levelDbfs(unit);
        if (target.datatype().isInteger()
                && Decibels.toAmplitude(dbfs) * target.datatype().fullScale() < 2) {
            throw new BadInput("at " + Units.db(dbfs) + "FS the signal is lost in the rounding of "
                    + target.datatype().label() + "; raise --level, or write more bits");
        }
        String what = tones
                ? "two tones " + Units.exactly(widthHz, "Hz") + " apart"
                : stimulus.scheme(get(ModeOptions.WAVEFORM)).label() + " "
                        + stimulus.modulation().label() + ", " + Units.si(widthHz, "Hz") + " wide";
        RecordingOutput recording = new RecordingOutput(
                outputs,
                target,
                Metadata.of(OptionalDouble.of(rateHz), OptionalDouble.empty()).withDescription("A loop of " + what));
        recording.writer.write(Signals.withPower(unit, Decibels.toPower(dbfs)), samples);
        recording.keep(this::warn);

        Report report = new Report("Wrote a loop of " + Units.count(samples, "sample") + " to " + target.name() + ".")
                .value("samples", samples)
                .value("sample_rate_hz", rateHz)
                .value(tones ? "spacing_hz" : "bandwidth_hz", widthHz)
                .value("power_dbfs", dbfs)
                .value("papr_db", Signals.paprDb(unit))
                .line("signal", what + ", at " + Units.si(rateHz, "S/s"))
                .line("level", Units.db(dbfs) + "FS, with peaks " + Units.db(Signals.paprDb(unit)) + " above");
        recording.describe(report);
        if (samples >= Aligner.MIN_SAMPLES) {
            report.figure(Views.spectra(Map.of("loop", unit), rateHz)).figure(Views.peaks(Map.of("loop", unit)));
        }
        return new Outcome(report, Optional.empty());
    }
}
