package lowcrest.recording;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import lowcrest.dsp.Samples;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/** Reads MATLAB's files of versions 5 to 7. They are compressed and keep I apart from Q, so they are loaded whole. */
final class MatReader {
    static final String SAVE_AS_7 = "save it with save('name.mat', 'iq', '-v7')";
    static final int MAX_BYTES = 1 << 29;

    private static final int MAX_DEPTH = 4;
    private static final List<String> RATES = List.of("fs", "samplerate", "sampleratehz", "samprate", "samplingrate");
    private static final List<String> FREQUENCIES =
            List.of("fc", "frequencyhz", "centerfrequency", "centrefrequency", "centerfreq", "inputcenter");

    private final Request request;
    private final Map<String, Matrix> arrays = new LinkedHashMap<>();
    private final Map<String, Double> scalars = new LinkedHashMap<>();

    private MatReader(Request request) {
        this.request = request;
    }

    static Contents read(Request request, Bytes bytes) throws IOException {
        if (bytes.text(0, 10).equals("MATLAB 7.3")) {
            throw request.refusal("is a MAT-file of version 7.3, which is HDF5; " + SAVE_AS_7);
        } else if (request.type().isPresent()) {
            throw request.refusal("is a MAT-file, which says its own type; leave out --format");
        }
        MatReader reader = new MatReader(request);
        for (MatFile.Entry entry : reader.load(bytes).getEntries()) {
            reader.collect(entry.getName(), entry.getValue(), 0);
        }
        // Keysight's analysers give the time between samples.
        OptionalDouble rateHz = reader.scalar(RATES);
        if (rateHz.isEmpty()) {
            rateHz = reader.scalar(List.of("xdelta")).stream().map(s -> 1 / s).findFirst();
        }
        return new Contents(FileKind.MAT, reader.choose(), Metadata.of(rateHz, reader.scalar(FREQUENCIES)));
    }

    private MatFile load(Bytes bytes) {
        Budget budget = new Budget();
        try {
            budget.spent = bytes.isPipe() || bytes.size() <= MAX_BYTES + (1 << 12) ? 0 : bytes.size();
            budget.allocate(0);
            return Mat5.newReader(Sources.wrapInputStream(new BufferedInputStream(new Bytes.Stream(bytes, 0))))
                    .setBufferAllocator(budget)
                    .disableSubsystemProcessing()
                    .readMat();
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw request.refusal(
                    budget.spent > MAX_BYTES
                            ? "holds over 512 MiB, the limit for a MAT-file; write the samples raw, with fwrite"
                            : "is cut short or damaged, and a MAT-file cannot be read in part; save it again");
        } catch (OutOfMemoryError e) {
            // The library allocates names and cell arrays as the file states them.
            throw request.refusal("is damaged, or too large for the memory; give Java more, as in JAVA_OPTS=-Xmx1g");
        }
    }

    private void collect(String name, Array array, int depth) {
        if (array instanceof Struct struct && struct.getNumElements() == 1 && depth < MAX_DEPTH) {
            struct.getFieldNames().forEach(field -> collect(name + "." + field, struct.get(field), depth + 1));
        } else if (array instanceof Matrix matrix && !matrix.isLogical()) {
            if (matrix.getNumElements() == 1 && !matrix.isComplex()) {
                String word = name.substring(name.lastIndexOf('.') + 1).replace("_", "");
                // Two that disagree say nothing.
                scalars.merge(
                        word.toLowerCase(Locale.ROOT), matrix.getDouble(0), (a, b) -> a.equals(b) ? a : Double.NaN);
            } else if (matrix.getNumElements() > 0 || matrix.isComplex()) {
                arrays.put(name, matrix);
            }
        }
    }

    private OptionalDouble scalar(List<String> names) {
        return names.stream()
                .mapToDouble(name -> scalars.getOrDefault(name, 0.0))
                .filter(value -> value > 0 && Double.isFinite(value))
                .findFirst();
    }

    /** {@code --select} gives a variable, a variable and a channel, or the two variables that hold I and Q. */
    private Contents.Signal choose() {
        String[] choice = request.select().split("\\s*,\\s*", 2);
        if (arrays.containsKey(choice[0])) {
            String rest = choice.length == 2 ? choice[1] : "";
            return arrays.containsKey(rest) ? pair(choice[0], rest) : single(request.selecting(rest), choice[0]);
        }
        List<String> complex = arrays.entrySet().stream()
                .filter(entry -> entry.getValue().isComplex())
                .map(Map.Entry::getKey)
                .toList();
        boolean unnamed = request.select().matches("\\d*") || request.wantsInterleaved();
        if (unnamed && (complex.size() == 1 || arrays.size() == 1)) {
            return single(
                    request, complex.isEmpty() ? arrays.keySet().iterator().next() : complex.get(0));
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
                        : "holds "
                                + arrays.keySet().stream()
                                        .limit(10)
                                        .map(Request::quoted)
                                        .collect(Collectors.joining(", "))
                                + "; choose one with --select, or two as in --select I,Q");
    }

    private Contents.Signal single(Request asked, String name) {
        Matrix matrix = Objects.requireNonNull(arrays.get(name));
        long[] sides = Arrays.stream(matrix.getDimensions()).asLongStream().toArray();
        ArrayShape shape = ArrayShape.of(asked, sides, matrix.isComplex(), /* columnMajor= */ true);
        int first = (int) shape.first();
        int step = (int) shape.step();
        int toQ = (int) shape.toQ();
        return signal(
                matrix,
                (int) shape.samples(),
                n -> matrix.getDouble(first + n * step),
                n -> toQ == 0 ? matrix.getImaginaryDouble(first + n * step) : matrix.getDouble(first + n * step + toQ));
    }

    private Contents.Signal pair(String iName, String qName) {
        Matrix i = Objects.requireNonNull(arrays.get(iName));
        Matrix q = Objects.requireNonNull(arrays.get(qName));
        int count = i.getNumElements();
        if (i.isComplex()
                || q.isComplex()
                || q.getNumElements() != count
                || i.getType() != q.getType()
                || Math.max(i.getNumRows(), i.getNumCols()) != count) {
            throw request.refusal(
                    "has " + iName + " and " + qName + ", which are not real vectors of one length and type");
        }
        return signal(i, count, i::getDouble, q::getDouble);
    }

    private Contents.Signal signal(Matrix matrix, int samples, IntToDoubleFunction i, IntToDoubleFunction q) {
        Datatype type = switch (matrix.getType()) {
            case Single -> Datatype.CF32;
            case Int8 -> Datatype.CS8;
            case UInt8 -> Datatype.CU8;
            case Int16 -> Datatype.CS16;
            case UInt16 -> new Datatype(Datatype.Kind.UNSIGNED, 16, false);
            case Int32 -> new Datatype(Datatype.Kind.SIGNED, 32, false);
            default -> Datatype.CF64;
        };
        return new Contents.Signal(type, OptionalLong.of(samples), () -> new SampleSource() {
            private int position;

            @Override
            public int read(Samples out, int at, int count) {
                int length = Math.min(count, samples - position);
                double zero = type.zero();
                double scale = type.fullScale();
                try {
                    for (int n = at; n < at + length; n++) {
                        out.re[n] = (float) ((i.applyAsDouble(position) - zero) / scale);
                        out.im[n] = (float) ((q.applyAsDouble(position++) - zero) / scale);
                    }
                } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
                    throw request.refusal("has an array that is smaller than it says; save it again");
                }
                return length;
            }
        });
    }

    /** The file states its arrays' sizes, so they are added up before they are believed. */
    private static final class Budget implements BufferAllocator {
        long spent;

        @Override
        public ByteBuffer allocate(int bytes) {
            spent += Integer.toUnsignedLong(bytes);
            if (spent > MAX_BYTES) {
                throw new IllegalArgumentException("over the limit");
            }
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
