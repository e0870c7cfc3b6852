package lowcrest.recording;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import lowcrest.fault.BadInput;
import lowcrest.recording.format.FileName;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.WritableFormat;
import lowcrest.recording.raw.RawFormat;

/** Where and how a recording is to be written. The name's ending picks the format; with none that is known, it is SigMF. */
public record Target(Path path, WritableFormat storage, Datatype datatype) {
    private Target(Path path, WritableFormat storage, Optional<Datatype> asked, Datatype natural) {
        this(path, storage, storage.stored(path, asked.orElse(storage.usual(natural))));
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
            return new Target(name, Formats.RAW, asked, natural);
        } else if (says.isCompressed()) {
            throw new BadInput("lowcrest does not write compressed files such as " + name + "; compress it afterwards");
        } else if (says.isVague() || says.type().isPresent()) {
            Datatype type = asked.or(says::type)
                    .orElseThrow(() -> new BadInput(name
                            + " does not say how to store the samples; end it in .cs8, .cu8, .cs16, .cf32 or .cf64"));
            return new Target(name, Formats.RAW, Optional.of(type), natural);
        }
        Format format = Formats.named(says.ending()).orElse(Formats.PAIR);
        if (!(format instanceof WritableFormat writable) || Foreign.owns(says.ending())) {
            throw new BadInput("lowcrest does not write ." + says.ending() + " files such as " + name
                    + "; end the name in " + Formats.writtenEndings() + " or a sample type such as .cf32");
        }
        return new Target(name, writable, asked, natural);
    }

    /** The files that are written, with the samples last; none for standard output. */
    List<Path> files() {
        return Finder.isStandardStream(path) ? List.of() : storage.files(path);
    }

    /** For messages. */
    public String name() {
        return files().isEmpty()
                ? "standard output"
                : files().get(files().size() - 1).toString();
    }

    /** As {@link Recording#format} gives it. */
    public String format() {
        return storage instanceof RawFormat ? datatype.label() : storage.name;
    }

    /** Refuses a length that the format cannot take. */
    public void requireRoom(long samples) {
        storage.requireRoom(path, samples);
    }
}
