package lowcrest.recording;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Format;
import lowcrest.recording.raw.RawFormat;

/** A recording in any format, open for reading. Bad input is a {@link BadInput} that names the cure. */
public final class Recording implements Closeable {
    private final Finder finder;
    private final Contents contents;
    private final ReadOptions options;
    private boolean started;

    private Recording(Finder finder, Contents contents, ReadOptions options) {
        this.finder = finder;
        this.contents = contents;
        this.options = options;
        warnOfSeams(contents.metadata().captures());
        if (finder.fileName.guessed() && sampleRate().orElseThrow().origin() == Origin.NAME) {
            finder.request.warn(
                    "has only its name to give a rate, whose numbers were taken for the centre and the rate, as"
                            + " rtl_433 writes them; if they are not, give the rate");
        }
    }

    /** Opens a file, a SigMF recording's stem, or standard input as {@code -}, and reads its header. */
    public static Recording open(Path name, ReadOptions options) throws IOException {
        Finder finder = new Finder(name, options);
        try {
            return new Recording(finder, finder.find(), options);
        } catch (IOException | RuntimeException e) {
            finder.files.close();
            throw e;
        }
    }

    /** For messages. */
    public String name() {
        return finder.request.name();
    }

    /** The files that it is read from, with SigMF metadata first. */
    public List<Path> files() {
        return finder.files.opened();
    }

    /** The format's name, such as {@code wav}, or for raw samples their type, such as {@code cu8}. */
    public String format() {
        return storage() instanceof RawFormat ? datatype().label() : storage().name;
    }

    /** Where the type of the samples was learnt. */
    public Origin formatOrigin() {
        return finder.formatOrigin();
    }

    /** How the samples are stored, and so where they clip. Text counts as floats. */
    public Datatype datatype() {
        return contents.signal().type();
    }

    public Optional<Stated> sampleRate() {
        return Stated.best(
                options.sampleRateHz(),
                contents.metadata().sampleRateHz(),
                finder.fileName.sampleRateHz(),
                options.fallbacks().sampleRateHz());
    }

    /** The centre frequency of the first capture. */
    public Optional<Stated> frequency() {
        return Stated.best(
                options.frequencyHz(),
                contents.metadata().frequencyHz(),
                finder.fileName.frequencyHz(),
                options.fallbacks().frequencyHz());
    }

    /** Captures, annotations and the rest, with the rate and frequency that count. */
    public Metadata metadata() {
        Metadata header = contents.metadata();
        Metadata tuned = frequency().map(centre -> header.tunedTo(centre.hz())).orElse(header);
        OptionalDouble rateHz = sampleRate().stream().mapToDouble(Stated::hz).findFirst();
        return new Metadata(rateHz, tuned.captures(), tuned.annotations(), tuned.other());
    }

    /** How many there are; unknown for a pipe and for text. */
    public OptionalLong samples() {
        return contents.signal().samples();
    }

    /** Whether {@link #read} may be called more than once, as it may not for a pipe. */
    public boolean isRereadable() {
        return !finder.files.hasPipe();
    }

    /** Starts a pass from the first sample. Passes are independent, and end when the recording is closed. */
    public SampleSource read() throws IOException {
        if (started && !isRereadable()) {
            throw finder.request.refusal("can be read only once; save it to a file first");
        }
        started = true;
        SampleSource source = contents.signal().passes().start();
        return options.swapIq() ? source.edited(Recording::swap) : source;
    }

    /** All the samples, in a buffer of just their number. More than {@code maxSamples} are refused. */
    public Samples load(int maxSamples) throws IOException {
        SampleSource source = read();
        Samples all = new Samples(0);
        int count = 0;
        while (count == all.capacity()) {
            if (Math.max(count, samples().orElse(0)) > maxSamples) {
                throw new BadInput(name() + " has over " + maxSamples
                        + " samples, the limit here; cut it with 'lowcrest convert `samples`'");
            }
            long wanted = Math.max(samples().orElse(0) + 1, Math.max(4096, 2L * count));
            all = resized(all, count, (int) Math.min(wanted, maxSamples + 1L));
            count += source.read(all, count, all.capacity() - count);
        }
        return resized(all, count, count);
    }

    /** What the user should be told, each once. The list is whole only after a pass has reached the end. */
    public List<String> warnings() {
        return List.copyOf(finder.request.warnings());
    }

    @Override
    public void close() throws IOException {
        finder.files.close();
    }

    /** The kind of file that it is. */
    public Format storage() {
        return finder.format;
    }

    /** Whether I and Q are exchanged as they are read. */
    public boolean isSwapped() {
        return options.swapIq();
    }

    private void warnOfSeams(List<Capture> captures) {
        int gaps = 0;
        int retunes = 0;
        for (int n = 1; n < captures.size(); n++) {
            gaps += captures.get(n).lostSince(captures.get(n - 1)) > 0 ? 1 : 0;
            retunes += captures.get(n).frequencyHz().equals(captures.get(n - 1).frequencyHz()) ? 0 : 1;
        }
        if (gaps > 0) {
            finder.request.warn("lost samples in " + gaps + (gaps == 1 ? " place" : " places") + " as it was recorded");
        }
        if (retunes > 0) {
            finder.request.warn("changes frequency " + (retunes == 1 ? "once" : retunes + " times")
                    + "; the frequency given for it is the first");
        }
    }

    private static Samples resized(Samples samples, int count, int capacity) {
        Samples copy = new Samples(capacity);
        samples.copyTo(0, copy, 0, count);
        return copy;
    }

    private static void swap(Samples run, int at, int count) {
        for (int n = at; n < at + count; n++) {
            float i = run.im[n];
            run.im[n] = run.re[n];
            run.re[n] = i;
        }
    }
}
