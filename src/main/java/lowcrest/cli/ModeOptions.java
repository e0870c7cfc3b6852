package lowcrest.cli;

import java.util.List;
import java.util.Objects;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.link.LinkSettings;
import lowcrest.link.ModeChoices;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how payloads are made. */
final class ModeOptions {
    @Option(
            names = "--waveform",
            order = 10,
            paramLabel = "NAME",
            description = {"auto, or one of:", Parts.WAVEFORMS})
    String waveform = "auto";

    @Option(
            names = "--modulation",
            order = 11,
            paramLabel = "NAME",
            description = "auto, bpsk, qpsk, 16qam, 64qam, 256qam or 1024qam.")
    String modulation = "auto";

    @Option(
            names = "--code",
            order = 12,
            paramLabel = "NAME",
            description =
                    "auto, none, conv-1/2, conv-2/3, conv-3/4, ldpc-1/2, ldpc-2/3, ldpc-3/4 or ldpc-5/6. All three default to auto, which without feedback is ofdm, qpsk and conv-1/2.")
    String code = "auto";

    @Option(
            names = "--frame-bytes",
            order = 13,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The most payload bytes in a frame (default: about 80 blocks' worth).")
    @Nullable
    Integer frameBytes;

    @Mixin
    TrainingOption training = new TrainingOption();

    ModeChoices choices() {
        List<Modulation> modulations =
                Parts.isAuto(modulation) ? ModeChoices.ANY_MODULATION : List.of(Parts.modulation(modulation));
        List<Code> codes = Parts.isAuto(code) ? ModeChoices.ANY_CODE : List.of(Parts.code(code));
        return Parts.isAuto(waveform)
                ? ModeChoices.auto(modulations, codes)
                : ModeChoices.of(Parts.waveform(waveform), modulations, codes);
    }

    /** 0 when frames are sized by their time on the air. */
    int linkFrameBytes() {
        if (frameBytes != null) {
            LinkSettings.checkFrameBytes(frameBytes);
        }
        return Objects.requireNonNullElse(frameBytes, 0);
    }
}
