package lowcrest.cli.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.DatatypeOption;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.cli.options.RecordingOutput;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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

    @Parameters(paramLabel = "REC", description = RecordingOptions.HELP)
    Path input;

    @Option(
            names = {"-o", "--output"},
            order = 1,
            required = true,
            paramLabel = "REC",
            description = "The new recording. " + RecordingOutput.HELP)
    Path output;

    @Option(
            names = "--start",
            order = 2,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "Begin this far into the recording.")
    @Nullable
    Double startS;

    @Option(
            names = "--skip",
            order = 3,
            paramLabel = "N",
            converter = Converters.LargeCount.class,
            description = "Or: after so many samples.")
    @Nullable
    Long skip;

    @Option(
            names = "--duration",
            order = 4,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "Take this much (default: all the rest).")
    @Nullable
    Double durationS;

    @Option(
            names = "--samples",
            order = 5,
            paramLabel = "N",
            converter = Converters.LargeCount.class,
            description = "Or: so many samples, at the old rate.")
    @Nullable
    Long samples;

    @Option(
            names = "--shift",
            order = 6,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "Move the signal up by this much; -3M brings one that is 3 MHz high to the centre.")
    double shiftHz;

    @Option(
            names = "--resample",
            order = 7,
            paramLabel = "S/s",
            converter = Converters.Hertz.class,
            description = "The new sample rate. The middle 90%% of the lower rate is kept flat.")
    @Nullable
    Double newRateHz;

    @Option(
            names = "--gain",
            order = 8,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Scale the samples, as to fit floats into integers.")
    double gainDb;

    @Mixin
    RecordingOptions reading = new RecordingOptions();

    @Mixin
    DatatypeOption datatype = new DatatypeOption();

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        try (Recording recording = reading.open(input, outputs)) {
            Conversion conversion = conversion(recording);
            Target target = datatype.target(output, conversion.isExact() ? recording.datatype() : Datatype.CF32);
            long expected = conversion.outputs(recording.samples().orElse(0));
            target.requireRoom(expected);
            Metadata old = recording.metadata();
            RecordingOutput written = new RecordingOutput(outputs, target, conversion.apply(old, expected));
            RecordingWriter writer = written.writer;
            long count = Progress.reading(
                    err(),
                    recording,
                    () -> (expected > 0 ? 100 * writer.samples() / expected + "%: " : "")
                            + Units.count(writer.samples(), "sample"),
                    () -> copy(recording, conversion, writer));
            if (count == 0) {
                recording.warnings().forEach(this::warn);
                throw new BadInput(recording.name() + " holds no samples"
                        + (conversion.skip() > 0 ? " after the first " + conversion.skip() + "; start earlier" : ""));
            }
            Metadata result = conversion.apply(old, count);
            writer.revise(result);
            written.keep(this::warn);
            doubts(recording, conversion, target, count);
            return new Outcome(report(recording, written, result), Optional.empty());
        }
    }

    private Conversion conversion(Recording recording) {
        String from = ExclusiveOptions.winner(spec, "--start", "--skip");
        String length = ExclusiveOptions.winner(spec, "--duration", "--samples");
        boolean needsRate = from.equals("--start") || length.equals("--duration") || shiftHz != 0 || newRateHz != null;
        double rateHz = needsRate || recording.sampleRate().isPresent() ? RecordingOptions.requireRateHz(recording) : 1;
        long first = from.equals("--start")
                ? Math.round(Objects.requireNonNull(startS) * rateHz)
                : Objects.requireNonNullElse(skip, 0L);
        long count = length.equals("--duration")
                ? Math.round(Objects.requireNonNull(durationS) * rateHz)
                : Objects.requireNonNullElse(samples, Long.MAX_VALUE);
        if (first < 0 || count < 1) {
            throw new BadInput(first < 0 ? from + " cannot be negative" : length + " must come to one sample at least");
        }
        return new Conversion(
                first,
                count,
                rateHz,
                Objects.requireNonNullElse(newRateHz, rateHz),
                shiftHz,
                Decibels.toAmplitude(gainDb));
    }

    private static long copy(Recording recording, Conversion conversion, RecordingWriter writer) throws IOException {
        SampleSource source = conversion.apply(recording.read());
        Samples run = new Samples(RUN);
        for (int count = source.read(run); count > 0; count = source.read(run)) {
            writer.write(run, count);
        }
        return writer.samples();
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

    private Report report(Recording recording, RecordingOutput written, Metadata result) {
        long count = written.writer.samples();
        Report report = new Report("Wrote " + Units.count(count, "sample") + " to " + written.target.name() + ".")
                .value("samples", count)
                .value("clipped_samples", written.writer.clipped());
        RecordingOptions.describe(recording, report, this::warn);
        written.describe(report);
        Metadata old = recording.metadata();
        addNew(report, "output_sample_rate_hz", "new rate", old.sampleRateHz(), result.sampleRateHz(), "S/s");
        addNew(report, "output_frequency_hz", "new centre", old.frequencyHz(), result.frequencyHz(), "Hz");
        return report;
    }

    private static void addNew(
            Report report, String key, String label, OptionalDouble old, OptionalDouble hz, String unit) {
        report.value(key, hz.orElse(Double.NaN));
        if (hz.isPresent() && !hz.equals(old)) {
            report.line(label, RecordingOptions.exactly(hz.getAsDouble(), unit));
        }
    }
}
