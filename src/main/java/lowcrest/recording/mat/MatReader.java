package lowcrest.recording.mat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import lowcrest.dsp.Samples;
import lowcrest.recording.Metadata;
import lowcrest.recording.SampleSource;
import lowcrest.recording.format.ArrayShape;
import lowcrest.recording.format.Axis;
import lowcrest.recording.format.BinarySource;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Contents;
import lowcrest.recording.format.Request;

/** Finds the signal in a MATLAB file of versions 5 to 7. I and Q lie apart there, so each is streamed from its own place. */
final class MatReader {
    static final String SAVE_AS_7 = "save it with save('name.mat', 'iq', '-v7')";

    private static final List<String> RATES = List.of("fs", "samplerate", "sampleratehz", "samprate", "samplingrate");
    private static final List<String> FREQUENCIES =
            List.of("fc", "frequencyhz", "centerfrequency", "centrefrequency", "centerfreq", "inputcenter");

    /** Of Keysight's {@code XDomain}. */
    private static final double FREQUENCY_DOMAIN = 1;

    private final Request request;
    private final Map<String, MatArray> arrays;
    private final Map<String, Double> scalars = new HashMap<>();

    private MatReader(Request request, MatIndex index) {
        this.request = request;
        arrays = index.arrays;
        index.scalars.forEach((name, value) -> {
            String word = name.substring(name.lastIndexOf('.') + 1).replace("_", "");
            // Two that disagree say nothing.
            scalars.merge(word.toLowerCase(Locale.ROOT), value, (a, b) -> a.equals(b) ? a : Double.NaN);
        });
    }

    static Contents read(Request request, Bytes bytes) throws IOException {
        if (bytes.text(0, 10).equals("MATLAB 7.3")) {
            throw request.refusal("is a MAT-file of version 7.3, which is HDF5; " + SAVE_AS_7);
        } else if (request.type().isPresent()) {
            throw request.refusal("is a MAT-file, which says its own type; leave out `format`");
        }
        Optional<Unfinished> unfinished = Unfinished.of(bytes);
        MatIndex index = new MatIndex(
                request,
                unfinished.map(note -> bytes.part(0, note.soundBytes())).orElse(bytes));
        MatReader reader = new MatReader(request, index);
        boolean inHertz = index.words.entrySet().stream()
                .anyMatch(word -> word.getKey().matches("(.*\\.)?XUnit")
                        && word.getValue().equals("Hz"));
        if (inHertz || reader.scalars.getOrDefault("xdomain", 0.0) == FREQUENCY_DOMAIN) {
            throw request.spectrum();
        }
        // Keysight's analysers give the time between samples.
        OptionalDouble rateHz = reader.scalar(RATES);
        if (rateHz.isEmpty()) {
            rateHz = reader.scalar(List.of("xdelta")).stream().map(s -> 1 / s).findFirst();
        }
        Optional<Unfinished> growing = unfinished.filter(note -> note.to() > note.from());
        return new Contents(
                growing.isPresent() ? rescued(request, bytes, growing.get()) : reader.choose(),
                Metadata.of(rateHz, reader.scalar(FREQUENCIES)));
    }

    private static Contents.Signal rescued(Request request, Bytes bytes, Unfinished note) throws IOException {
        request.warn("was never finished, as when a recorder is killed; all its samples were read");
        long length = note.to() == Bytes.ENDLESS ? Bytes.ENDLESS : note.to() - note.from();
        return BinarySource.signal(request, bytes, request.layout(note.type(), 1, true), note.from(), length);
    }

    private OptionalDouble scalar(List<String> names) {
        return names.stream()
                .mapToDouble(name -> scalars.getOrDefault(name, 0.0))
                .filter(value -> Metadata.known(value).isPresent())
                .findFirst();
    }

    /** {@code select} gives a variable, a variable and a channel, or the two variables that hold I and Q. */
    private Contents.Signal choose() throws IOException {
        String[] choice = request.select().split("\\s*,\\s*", 2);
        if (arrays.containsKey(choice[0])) {
            String rest = choice.length == 2 ? choice[1] : "";
            return arrays.containsKey(rest) ? pair(choice[0], rest) : single(request.selecting(rest), choice[0]);
        }
        List<String> complex = arrays.entrySet().stream()
                .filter(entry -> entry.getValue().complex())
                .map(Map.Entry::getKey)
                .toList();
        boolean unnamed = request.select().matches("\\d*") || request.wantsInterleaved();
        if (unnamed && (complex.size() == 1 || arrays.size() == 1)) {
            String name = complex.isEmpty() ? arrays.keySet().iterator().next() : complex.get(0);
            if (hasAxis(name, "f|freqs?|frequenc(y|ies)|f(req)?_?[kmg]?hz") && !hasAxis(name, "t|time")) {
                throw request.refusal(
                        "holds " + Request.quoted(name)
                                + " beside an axis of frequency, so it is a spectrum; if it is a signal in time, name it with `select`");
            }
            return single(request, name);
        }
        for (String[] names : new String[][] {{"I", "Q"}, {"i", "q"}}) {
            if (request.select().isEmpty()
                    && complex.isEmpty()
                    && arrays.keySet().containsAll(List.of(names))) {
                return pair(names[0], names[1]);
            }
        }
        throw request.refusal(
                arrays.isEmpty()
                        ? "holds no array of numbers; " + SAVE_AS_7
                        : "holds " + Request.listed(arrays.keySet())
                                + "; choose one with `select`, or two as in `select` I,Q");
    }

    /** Whether a real vector with such a name has a value for each of the array's. */
    private boolean hasAxis(String array, String names) {
        long count = Objects.requireNonNull(arrays.get(array)).count();
        return arrays.entrySet().stream()
                .anyMatch(other -> other.getKey().matches("(?i)(.*\\.)?(" + names + ")")
                        && !other.getValue().complex()
                        && other.getValue().isVector()
                        && other.getValue().count() == count);
    }

    private Contents.Signal single(Request asked, String name) throws IOException {
        MatArray array = Objects.requireNonNull(arrays.get(name));
        long[] sides = array.sides().stream().mapToLong(Long::longValue).toArray();
        ArrayShape shape = ArrayShape.of(asked, sides, array.complex(), /* columnMajor= */ true);
        Contents.Signal signal = new Contents.Signal(
                array.type(),
                OptionalLong.of(shape.samples()),
                () -> new Rails(
                        array.new Rail(/* imaginary= */ false, shape.first(), shape.step()),
                        array.new Rail(array.complex(), shape.first() + shape.toQ(), shape.step()),
                        shape.samples()));
        return array.complex() ? signal : Axis.refuse(asked, signal);
    }

    private Contents.Signal pair(String iName, String qName) {
        MatArray i = Objects.requireNonNull(arrays.get(iName));
        MatArray q = Objects.requireNonNull(arrays.get(qName));
        if (i.complex() || q.complex() || q.count() != i.count() || !i.type().equals(q.type()) || !i.isVector()) {
            throw request.refusal(
                    "has " + iName + " and " + qName + ", which are not real vectors of one length and type");
        }
        return new Contents.Signal(
                i.type(),
                OptionalLong.of(i.count()),
                () -> new Rails(
                        i.new Rail(/* imaginary= */ false, 0, 1), q.new Rail(/* imaginary= */ false, 0, 1), i.count()));
    }

    private static final class Rails implements SampleSource {
        private final MatArray.Rail i;
        private final MatArray.Rail q;
        private long left;

        Rails(MatArray.Rail i, MatArray.Rail q, long samples) {
            this.i = i;
            this.q = q;
            left = samples;
        }

        @Override
        public int read(Samples out, int at, int count) throws IOException {
            int length = (int) Math.min(count, left);
            i.read(out.re, at, length);
            q.read(out.im, at, length);
            left -= length;
            if (length > 0 && left == 0) {
                i.checkEnd();
                q.checkEnd();
            }
            return length;
        }
    }
}
