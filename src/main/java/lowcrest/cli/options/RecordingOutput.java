package lowcrest.cli.options;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import lowcrest.amplifier.Converter;
import lowcrest.cli.job.Outputs;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.dsp.Samples;
import lowcrest.io.Units;
import lowcrest.recording.Metadata;
import lowcrest.recording.RecordingWriter;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;

/** A recording that a command writes, in the format that its name asks for. */
public final class RecordingOutput {
    public final Target target;
    public final RecordingWriter writer;
    private final List<Outputs.Staged> files = new ArrayList<>();
    private boolean heard;
    private boolean waitsForSamples;
    private boolean kept;

    public RecordingOutput(Outputs outputs, Target target, Metadata metadata) throws IOException {
        this.target = target;
        writer = new RecordingWriter(target, metadata, new RecordingWriter.Opener() {
            @Override
            public FileChannel create(Path file) throws IOException {
                // The samples get their name before the metadata that points at them.
                files.add(0, outputs.stage(file));
                return files.get(0).channel;
            }

            @Override
            public WritableByteChannel standardOutput() {
                return outputs.takeStandardOutput();
            }
        });
    }

    /** A recording of frames, which notes their profile. */
    public static RecordingOutput of(
            Outputs outputs, Target target, Profile profile, OptionalDouble frequencyHz, String description)
            throws IOException {
        Metadata metadata = described(profile.sampleRateHz(), frequencyHz.orElse(Double.NaN), description);
        return new RecordingOutput(outputs, target, metadata.withProfile(ProfileOptions.describe(profile)));
    }

    /** Returns the metadata of a new recording. A rate or frequency that is not known is given as NaN. */
    public static Metadata described(double rateHz, double frequencyHz, String description) {
        return Metadata.of(RecordingOptions.known(rateHz), RecordingOptions.known(frequencyHz))
                .withDescription(description);
    }

    /** Marks it as what a receiver heard. That cannot be had again, so it is kept however quiet it is. */
    public RecordingOutput heard() {
        heard = true;
        return this;
    }

    /**
     * Marks it as what a radio heard, which is kept however the run ends. The files get their names as soon as they hold samples.
     * Until then, and if none come, older files stay as they are.
     */
    public RecordingOutput fromRadio(Outputs outputs, Consumer<String> warn) {
        waitsForSamples = true;
        writer.whenStarted(() -> {
            writer.date(Instant.now());
            files.forEach(Outputs.Staged::publish);
        });
        outputs.keepAlways(() -> keep(warn));
        return heard();
    }

    /** Finishes the files, and says what they do not hold. A signal that rounding would destroy is refused. */
    public synchronized void keep(Consumer<String> warn) {
        if (!kept) {
            kept = true;
            if (!heard) {
                writer.requireSignal();
            }
            writer.finish();
            if (writer.samples() > 0 || !waitsForSamples) {
                files.forEach(Outputs.Staged::keep);
                writer.warnings().forEach(warn);
            }
        }
    }

    /** Writes the whole recording at once, and keeps it. */
    public void keep(Samples samples, Consumer<String> warn) {
        writer.write(samples, samples.capacity());
        keep(warn);
    }

    /** Starts the report of a command whose result is this recording. */
    public Report report() {
        return new Report("Wrote " + Units.count(writer.samples(), "sample") + " to " + target.name() + ".")
                .value("samples", writer.samples())
                .value("clipped_samples", writer.clipped());
    }

    /** What storing does to a drive, which counts toward its ACLR. */
    public Converter converter() {
        return Converter.ofBits(
                target.datatype().isInteger() ? target.datatype().bits() : 0);
    }

    public void describe(Report report) {
        String type = target.datatype().label();
        report.value("output_format", target.format())
                .value("output_datatype", type)
                .line("written as", RecordingReport.stored(target.format(), type));
    }
}
