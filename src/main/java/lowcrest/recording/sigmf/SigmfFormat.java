package lowcrest.recording.sigmf;

import java.nio.file.Path;
import java.util.Optional;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.format.Format;
import lowcrest.recording.format.Writing;

/** What a SigMF pair and an archive share: they hold every type but 24 bits, and keep all metadata. */
public abstract class SigmfFormat implements Format, Writing {
    @Override
    public String name() {
        return "sigmf";
    }

    @Override
    public Optional<Writing> writing() {
        return Optional.of(this);
    }

    @Override
    public Datatype usual(Datatype natural) {
        if (!natural.isInteger() || natural.bits() > 16) {
            return Datatype.CF32;
        }
        return natural.bits() == 16 ? Datatype.CS16 : natural.equals(Datatype.CU8) ? Datatype.CU8 : Datatype.CS8;
    }

    @Override
    public Datatype stored(Path name, Datatype wanted) {
        return wanted.bits() == 24 ? Writing.among(name, wanted, "cs32") : wanted;
    }

    @Override
    public Metadata kept(Metadata metadata) {
        return metadata;
    }
}
