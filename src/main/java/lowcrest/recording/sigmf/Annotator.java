package lowcrest.recording.sigmf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import lowcrest.fault.BadInput;
import lowcrest.recording.Annotation;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.recording.format.Bytes;

/**
 * Adds annotations to a recording's SigMF metadata, or makes such metadata beside a raw file. All that is already there is
 * kept, but for the same generator's annotations from an earlier run.
 */
public final class Annotator {
    private static final String GENERATOR = "core:generator";

    private final Recording recording;
    private final Path file;

    /** Checks at once that the recording can be annotated. */
    public Annotator(Recording recording) {
        this.recording = recording;
        boolean raw =
                recording.storage().isSamplesAlone() && recording.datatype().bits() != 24;
        if (!recording.isRereadable() || !(raw || recording.storage() instanceof SigmfPair)) {
            throw new BadInput(recording.name()
                    + " cannot take annotations; make it a SigMF pair first, as in 'lowcrest convert REC -o NAME'");
        }
        file = raw
                ? SigmfFiles.beside(recording.files().get(0))
                : recording.files().get(0);
        if (raw && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInput(file + " is not about " + recording.name() + "; rename one of them");
        } else if (!raw && !Files.isWritable(file)) {
            throw new BadInput(file + " is read-only, so it cannot take annotations; work on a copy");
        }
    }

    /** The metadata file. */
    public Path file() {
        return file;
    }

    /**
     * Returns the file's new contents. The old are read afresh, so an edit made in the meantime is kept.
     *
     * @param notes with bands measured from the centre of the samples as they were read
     * @param rateHz for new metadata
     */
    public byte[] annotated(String generator, List<Annotation> notes, double rateHz) throws IOException {
        ObjectNode root;
        Metadata stored;
        long firstIndex = 0;
        List<JsonNode> all = new ArrayList<>();
        if (recording.storage().isSamplesAlone()) {
            stored = Metadata.of(OptionalDouble.of(rateHz), recording.metadata().frequencyHz());
            root = SigmfJson.tree(recording.datatype(), stored);
            String data = String.valueOf(recording.files().get(0).getFileName());
            ObjectNode global = root.withObjectProperty("global");
            global.remove("core:recorder");
            if (!data.endsWith(SigmfFiles.DATA)) {
                global.put("core:dataset", data);
            }
        } else {
            try (FileChannel channel = FileChannel.open(file)) {
                SigmfHeader header = new SigmfHeader(file.toString(), Bytes.of(channel));
                root = header.root;
                stored = header.metadata();
                firstIndex = header.firstIndex;
                all.addAll(header.segments("annotations"));
            }
            if (root.toString().indexOf('\uFFFD') >= 0) {
                throw new BadInput(file + " has text that is not UTF-8, which annotating would lose; save it as UTF-8");
            }
        }
        all.removeIf(old -> old.path(GENERATOR).asText().equals(generator));
        for (Annotation note : notes) {
            // inspectrum subtracts the capture's frequency from the edges, and 0 where there is none.
            double centreHz = stored.captureAt(note.start()).frequencyHz().orElse(0);
            all.add(SigmfJson.tree((recording.isSwapped() ? note.mirrored() : note).movedBy(centreHz))
                    .put("core:sample_start", firstIndex + note.start())
                    .put(GENERATOR, generator));
        }
        all.sort(Comparator.comparingLong(note -> note.path("core:sample_start").asLong()));
        root.putArray("annotations").addAll(all);
        SigmfJson.declareExtension(root.withObjectProperty("global"));
        return SigmfJson.bytes(root);
    }
}
