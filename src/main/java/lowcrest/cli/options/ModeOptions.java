package lowcrest.cli.options;

import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import lowcrest.cli.job.Converters;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.CodeSpec;
import lowcrest.config.FrameRoom;
import lowcrest.config.Parts;
import lowcrest.frame.FrameLayout;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how payloads are made. */
public final class ModeOptions {
    @Option(
            names = "--waveform",
            order = 10,
            paramLabel = "NAME",
            description = {"auto, or one of:", Parts.WAVEFORMS})
    public String waveform = "auto";

    @Option(
            names = "--modulation",
            order = 11,
            paramLabel = "NAME",
            description = "auto, bpsk, qpsk, 16qam, 64qam, 256qam or 1024qam.")
    public String modulation = "auto";

    @Option(
            names = "--code",
            order = 12,
            paramLabel = "NAME",
            description = {
                "auto, none, conv-1/2, conv-2/3, conv-3/4, ldpc-1/2, ldpc-2/3, ldpc-3/4 or ldpc-5/6. All three default to auto, which without feedback is ofdm, qpsk and ldpc-1/2.",
                CodeSpec.WCC_HELP
            })
    public String code = "auto";

    @Option(
            names = "--frame-bytes",
            order = 13,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The most payload bytes in a frame (default: about 80 blocks' worth).")
    public @Nullable Integer frameBytes;

    @Mixin
    public RefineOption refine = new RefineOption();

    @Mixin
    public TrainingOption training = new TrainingOption();

    public ModeChoices choices() {
        List<Modulation> modulations =
                Parts.isAuto(modulation) ? ModeChoices.ANY_MODULATION : List.of(Parts.modulation(modulation));
        List<Code> codes =
                Parts.isAuto(code) ? ModeChoices.ANY_CODE : List.of(codeSpec().code());
        WaveformChoice named = named();
        ModeChoices choices =
                named == null ? ModeChoices.auto(modulations, codes) : ModeChoices.of(named, modulations, codes);
        return choices.withRefining(refine.isOn());
    }

    /**
     * The frame size that a file's pieces are cut for, or 0 for any. A waveform that spends many chips on a symbol gets pieces
     * that its slowest mode sends in a quarter of the longest frame.
     */
    public int pieceFrameBytes(Profile profile) {
        int blocks = frameBytes == null ? FrameLayout.maxBlocks(profile) / 4 : Integer.MAX_VALUE;
        int room = spreadRoom(profile, blocks).orElse(Integer.MAX_VALUE);
        boolean fits = room >= (frameBytes == null ? FileSender.USUAL_FRAME_BYTES : linkFrameBytes());
        return fits ? linkFrameBytes() : Math.max(LinkSettings.MIN_FRAME_BYTES, room);
    }

    /** The bytes that the slowest mode holds in so many blocks, if the waveform spends two chips or more on a symbol. */
    public OptionalInt spreadRoom(Profile profile, int blocks) {
        WaveformChoice named = named();
        if (named == null || named.example(profile).symbolEnergy() < 2) {
            return OptionalInt.empty();
        }
        Modulation slowest = Parts.isAuto(modulation) ? Modulation.BPSK : Parts.modulation(modulation);
        return OptionalInt.of(new FrameRoom(profile, training.spacing)
                .bytes(named, slowest, codeSpec().code(), blocks));
    }

    /** Null if the link is to choose. Chips have OFDM's peaks on any waveform, so wcc takes that unless told. */
    private @Nullable WaveformChoice named() {
        if (Parts.isAuto(waveform) && codeSpec().wavelets() == null) {
            return null;
        }
        return codeSpec().over(Parts.waveform(Parts.isAuto(waveform) ? WaveformKind.OFDM.name() : waveform));
    }

    private CodeSpec codeSpec() {
        return CodeSpec.of(code, Code.LDPC_1_2);
    }

    /** 0 when frames are sized by their time on the air. */
    public int linkFrameBytes() {
        if (frameBytes != null) {
            LinkSettings.checkFrameBytes(frameBytes);
        }
        return Objects.requireNonNullElse(frameBytes, 0);
    }
}
