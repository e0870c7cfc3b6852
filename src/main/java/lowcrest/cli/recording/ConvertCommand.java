package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.OptionalDouble;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.recording.Conversion;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.RecordingWriter;
import lowcrest.recording.SampleSource;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import picocli.CommandLine.Command;

/** {@code lowcrest convert}. */
@Command(
        name = "convert",
        description = "Write a recording in another format, and cut, shift, resample or scale it on the way.",
        footer = {
            "",
            "Examples:",
            "  lowcrest convert capture.bin --format cs8 --rate 20M --frequency 2437M -o capture",
            "  lowcrest convert capture --start 1ms --duration 2ms -o burst.npy",
            "  lowcrest convert capture --shift -3M --resample 2M -o channel.wav",
            "  rtl_sdr -s 2400000 - | lowcrest convert - --format cu8 --rate 2.4M --duration 5 -o part.sigmf"
        })
public final class ConvertCommand extends Job {
    private static final int RUN = 1 << 14;

    public ConvertCommand() {
        super(
                RecordingOptions.RECORDING.with(REQUIRED),
                RunOptions.OUTPUT.with(REQUIRED).help("The new recording. " + RecordingOptions.OUTPUT_HELP),
                SignalOptions.START,
                SignalOptions.SKIP,
                RunOptions.DURATION.help("Take this much (default: all the rest)."),
                SignalOptions.SAMPLES.help("Or: so many samples, at the old rate."),
                SignalOptions.SHIFT,
                SignalOptions.RESAMPLE,
                SignalOptions.GAIN,
                RecordingOptions.READING,
                RecordingOptions.DATATYPE);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        try (Recording recording = recordings().open(get(RecordingOptions.RECORDING), outputs::openRecording)) {
            Conversion conversion = conversion(recording);
            long expected = conversion.outputs(recording.samples().orElse(0));
            Target target = recordings().output(conversion.isExact() ? recording.datatype() : Datatype.CF32, expected);
            Metadata old = recording.metadata();
            RecordingOutput written = new RecordingOutput(outputs, target, conversion.apply(old, expected));
            RecordingWriter writer = written.writer;
            reading(
                    recording,
                    () -> (expected > 0 ? 100 * writer.samples() / expected + "%: " : "")
                            + Units.count(writer.samples(), "sample"),
                    () -> copy(recording, conversion, writer));
            long count = writer.samples();
            if (count == 0) {
                recording.warnings().forEach(this::warn);
                throw new BadInput(recording.name() + " holds no samples"
                        + (conversion.skip() > 0 ? " after the first " + conversion.skip() + "; start earlier" : ""));
            }
            Metadata result = conversion.apply(old, count);
            writer.revise(result);
            written.keep(this::warn);
            doubts(recording, conversion, target, count);
            Report report = written.report();
            RecordingReport.describe(recording, report, this::warn);
            written.describe(report);
            addNew(report, "output_sample_rate_hz", "new rate", old.sampleRateHz(), result.sampleRateHz(), "S/s");
            addNew(report, "output_frequency_hz", "new centre", old.frequencyHz(), result.frequencyHz(), "Hz");
            return new Outcome(report);
        }
    }

    private Conversion conversion(Recording recording) {
        boolean startsByTime = values().wins(SignalOptions.START);
        boolean endsByTime = values().wins(RunOptions.DURATION);
        boolean needsRate = startsByTime || endsByTime || get(SignalOptions.SHIFT) != 0 || has(SignalOptions.RESAMPLE);
        double rateHz = needsRate || recording.sampleRate().isPresent() ? RecordingOptions.requireRateHz(recording) : 1;
        long first = startsByTime
                ? Math.round(get(SignalOptions.START) * rateHz)
                : find(SignalOptions.SKIP).orElse(0L);
        long count = endsByTime
                ? Math.round(get(RunOptions.DURATION) * rateHz)
                : find(SignalOptions.SAMPLES).orElse(Long.MAX_VALUE);
        if (first < 0) {
            throw new BadInput((startsByTime ? "--start" : "--skip") + " cannot be negative");
        } else if (count < 1) {
            throw new BadInput((endsByTime ? "--duration" : "--samples") + " must come to one sample at least");
        }
        return new Conversion(
                first,
                count,
                rateHz,
                find(SignalOptions.RESAMPLE).orElse(rateHz),
                get(SignalOptions.SHIFT),
                Decibels.toAmplitude(get(SignalOptions.GAIN)));
    }

    private static void copy(Recording recording, Conversion conversion, RecordingWriter writer) throws IOException {
        SampleSource source = conversion.apply(recording.read());
        Samples run = new Samples(RUN);
        for (int count = source.read(run); count > 0; count = source.read(run)) {
            writer.write(run, count);
        }
    }

    private void doubts(Recording recording, Conversion conversion, Target target, long count) {
        if (conversion.count() != Long.MAX_VALUE
                && count < conversion.outputs(Long.MAX_VALUE) - (conversion.isExact() ? 0 : 1)) {
            warn(recording.name() + " ends before all that was asked for");
        }
        if (isWide(recording.datatype()) && isWide(target.datatype())) {
            warn("samples pass through 32-bit floats, so the copy keeps 24 significant bits of each");
        }
    }

    private static boolean isWide(Datatype type) {
        return type.bits() > (type.isInteger() ? 24 : 32);
    }

    private static void addNew(
            Report report, String key, String label, OptionalDouble old, OptionalDouble hz, String unit) {
        report.value(key, hz.orElse(Double.NaN));
        if (hz.isPresent() && !hz.equals(old)) {
            report.line(label, Units.exactly(hz.getAsDouble(), unit));
        }
    }
}
