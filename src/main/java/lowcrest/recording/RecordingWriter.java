package lowcrest.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.dsp.Loss;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.recording.format.BinarySink;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.FormatWriter;
import lowcrest.recording.sigmf.SigmfFiles;
import lowcrest.recording.sigmf.SigmfFormat;
import org.apache.commons.io.function.IORunnable;

/** Writes a recording in any format. Integers are rounded and clamped, and the clips counted. Any thread may finish it. */
public final class RecordingWriter implements SampleSink {
    /** Supplies the channels, with files open for reading too, and later closes them. */
    public interface Opener {
        FileChannel create(Path file) throws IOException;

        WritableByteChannel standardOutput();
    }

    /** Keeps the metadata well inside the limit for reading it. */
    private static final int MAX_CAPTURES = 20_000;

    private final Target target;
    private final FormatWriter sink;
    private final Rounding rounding;
    private Runnable started = () -> {};
    private Metadata metadata;
    private long samples;
    private long clipped;
    private long lost;
    private boolean finished;

    public RecordingWriter(Target target, Metadata metadata, Opener opener) throws IOException {
        this.target = target;
        this.metadata = metadata;
        rounding = new Rounding(target.datatype());
        List<FileChannel> files = new ArrayList<>();
        for (Path file : target.files()) {
            files.add(opener.create(file));
        }
        sink = files.isEmpty()
                ? new BinarySink(opener.standardOutput(), target.datatype())
                : target.storage().open(target.path(), files, target.datatype(), metadata);
        sink.update(metadata);
    }

    /** Runs the action on the writing thread, once the first samples are in the file. */
    public synchronized void whenStarted(Runnable action) {
        started = action;
    }

    @Override
    public void accept(Samples run, int count) {
        write(run, count);
    }

    /** Does nothing once the recording is finished. */
    public synchronized void write(Samples run, int count) {
        if (finished) {
            return;
        }
        target.requireRoom(samples + count);
        try {
            clipped += sink.write(run, count);
            rounding.add(run, count);
            samples += count;
            if (count > 0 && samples == count) {
                started.run();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Starts a new capture, whose {@code core:global_index} jumps by the samples lost here, and by 1 at least. */
    @Override
    public synchronized void gap(long count, Loss loss) {
        lost += Math.max(1, count);
        List<Capture> captures = new ArrayList<>(metadata.captures());
        Capture last = captures.get(captures.size() - 1);
        if (captures.size() == 1) {
            captures.set(0, new Capture(0, last.frequencyHz(), OptionalLong.of(0), last.other()));
        }
        if (last.start() == samples) {
            captures.remove(captures.size() - 1);
        }
        if (captures.size() < MAX_CAPTURES) {
            captures.add(new Capture(
                    samples, last.frequencyHz(), OptionalLong.of(samples + lost), Map.of("lowcrest:loss", loss.label)));
            metadata = new Metadata(metadata.sampleRateHz(), captures, metadata.annotations(), metadata.other());
            checkpoint();
        }
    }

    /** Notes when the first sample was taken. */
    public synchronized void date(Instant time) {
        List<Capture> captures = new ArrayList<>(metadata.captures());
        captures.set(0, captures.get(0).takenAt(time));
        metadata = new Metadata(metadata.sampleRateHz(), captures, metadata.annotations(), metadata.other());
        checkpoint();
    }

    /** Makes the file whole as it stands, against the process being killed. */
    public synchronized void checkpoint() {
        if (!finished) {
            store(() -> sink.update(metadata));
        }
    }

    /** Replaces the captures and annotations, once the length is known. The rate and first frequency must stay. */
    public synchronized void revise(Metadata revised) {
        metadata = revised;
    }

    public synchronized void finish() {
        if (!finished) {
            finished = true;
            store(() -> sink.finish(metadata));
        }
    }

    public synchronized long samples() {
        return samples;
    }

    /** Samples whose I or Q did not fit the stored integers. */
    public synchronized long clipped() {
        return clipped;
    }

    /** Refuses a recording whose samples are so small that little but rounding error is left of them. */
    public synchronized void requireSignal() {
        if (rounding.destroys()) {
            throw new BadInput(target.name() + " would lose " + rounding.harm().orElseThrow());
        }
    }

    /** What the file does not keep, or would mislead about. */
    public synchronized List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (clipped > 0) {
            warnings.add(clipped + " of " + samples + " samples lay beyond the range of "
                    + target.datatype().label() + " and were clipped; scale them down, or write floats");
        }
        rounding.harm().ifPresent(harm -> warnings.add(target.name() + " lost " + harm));
        target.storage().caution(metadata).ifPresent(caution -> warnings.add(target.name() + " " + caution));
        if (target.storage() instanceof SigmfFormat) {
            return warnings;
        }
        FileName name = FileName.of(target.path());
        Metadata kept = target.storage().kept(metadata);
        List<String> dropped = new ArrayList<>();
        noteDropped(
                "the sample rate", metadata.sampleRateHz(), kept.sampleRateHz(), name.sampleRateHz(), "S/s", dropped);
        noteDropped("the frequency", metadata.frequencyHz(), kept.frequencyHz(), name.frequencyHz(), "Hz", dropped);
        if (metadata.captures().size() > kept.captures().size()) {
            dropped.add("where it has gaps or changes frequency");
        }
        if (!metadata.annotations().isEmpty()) {
            dropped.add("the annotations");
        }
        if (!metadata.profile().isEmpty()) {
            dropped.add("the profile");
        }
        if (!dropped.isEmpty()) {
            warnings.add(target.name() + " does not keep " + String.join(", ", dropped) + "; SigMF would");
        }
        if (!target.files().isEmpty() && SigmfFiles.hasSidecar(target.path(), problem -> {})) {
            warnings.add(SigmfFiles.beside(target.path()) + " describes an earlier " + target.name() + "; remove it");
        }
        return warnings;
    }

    private static void noteDropped(
            String what,
            OptionalDouble hz,
            OptionalDouble inHeader,
            OptionalDouble inName,
            String unit,
            List<String> dropped) {
        OptionalDouble readBack = inHeader.isPresent() ? inHeader : inName;
        if (hz.isPresent() && !readBack.equals(hz)) {
            dropped.add(what + " (" + Units.exact(hz.getAsDouble()) + " " + unit
                    + (readBack.isEmpty() ? "" : ", which will read as " + Units.exact(readBack.getAsDouble())) + ")");
        }
    }

    private void store(IORunnable step) {
        try {
            step.run();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException("cannot write " + target.name(), cause);
    }
}
