package lowcrest.recording;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Where and how a recording is to be written. The name's ending picks the format; with none that is known, it is SigMF. */
public final class Target {
    private static final Datatype WAV_BYTES = new Datatype(Datatype.Kind.UNSIGNED, 8, false);

    final Path path;
    final FileKind kind;
    final Datatype type;

    private Target(Path path, FileKind kind, Datatype type) {
        this.path = path;
        this.kind = kind;
        this.type = type;
    }

    /**
     * Checks that the name and the type go together.
     *
     * @param name {@code -} is raw samples on standard output
     * @param asked the user's choice of type
     * @param natural the type that the samples came in; where there is a choice, one that holds it exactly is used
     */
    public static Target of(Path name, Optional<Datatype> asked, Datatype natural) {
        FileName says = FileName.of(name);
        if (Finder.isStandardStream(name)) {
            return new Target(name, FileKind.RAW, asked.orElse(Datatype.CF32));
        } else if (says.isCompressed()) {
            throw new IllegalArgumentException(
                    "lowcrest does not write compressed files such as " + name + "; compress it afterwards");
        } else if (says.isVague() || says.type().isPresent()) {
            Datatype type = asked.or(says::type)
                    .orElseThrow(() -> new IllegalArgumentException(name
                            + " does not say how to store the samples; end it in .cs8, .cu8, .cs16, .cf32 or .cf64"));
            if (!says.type().orElse(type).equals(type)) {
                throw new IllegalArgumentException(
                        name + " is no name for " + type.label() + "; end it in ." + type.label());
            }
            return new Target(name, FileKind.RAW, type);
        }
        FileKind kind = FileKind.named(says.ending()).orElse(FileKind.SIGMF);
        Datatype type = asked.orElse(usual(kind, natural));
        return new Target(name, kind, kind == FileKind.WAV && type.equals(Datatype.CU8) ? WAV_BYTES : type).checked();
    }

    /** Those that are written, with the samples last; none for standard output. */
    List<Path> files() {
        if (kind == FileKind.SIGMF) {
            SigmfFiles pair = SigmfFiles.named(path);
            return List.of(pair.meta(), pair.data());
        }
        return Finder.isStandardStream(path) ? List.of() : List.of(path);
    }

    /** For messages. */
    public String name() {
        return files().isEmpty()
                ? "standard output"
                : files().get(files().size() - 1).toString();
    }

    /** As {@link Recording#format} gives it. */
    public String format() {
        return kind == FileKind.RAW ? type.label() : kind.label;
    }

    public Datatype datatype() {
        return type;
    }

    /** Whether nothing reaches the file until the end. */
    public boolean isHeldInMemory() {
        return kind == FileKind.MAT;
    }

    /** Refuses a length that the format cannot take. */
    public void requireRoom(long samples) {
        if (isHeldInMemory() && samples > MatSink.MAX_SAMPLES) {
            throw new IllegalArgumentException(path + " can take " + MatSink.MAX_SAMPLES
                    + " samples, the limit for a MAT-file; ask for fewer, or write .cf32 and use fread");
        }
    }

    private static Datatype usual(FileKind kind, Datatype natural) {
        if (!natural.isInteger() || natural.bits() > 16 || !holdsIntegers(kind)) {
            return Datatype.CF32;
        } else if (natural.bits() == 16) {
            return Datatype.CS16;
        } else if (natural.kind() == Datatype.Kind.CENTRED) {
            return kind == FileKind.WAV ? Datatype.CS16 : Datatype.CU8;
        }
        return kind == FileKind.WAV ? Datatype.CU8 : Datatype.CS8;
    }

    private static boolean holdsIntegers(FileKind kind) {
        return kind == FileKind.SIGMF || kind == FileKind.ARCHIVE || kind == FileKind.WAV;
    }

    private Target checked() {
        List<String> types = switch (kind) {
            case WAV -> List.of("cu8", "cs16", "cs24", "cs32", "cf32", "cf64");
            case NPY, MAT -> List.of("cf32", "cf64");
            case TEXT -> List.of("cf32");
            default -> List.of(type.bits() == 24 ? "cs32" : type.label());
        };
        if (!types.contains(type.label())) {
            throw new IllegalArgumentException(
                    path + " cannot hold " + type.label() + "; choose " + String.join(", ", types));
        }
        return this;
    }
}
