package lowcrest.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import lowcrest.channel.RecordedLoop;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;

/** A recording of noise or interference as users name it: {@code REC} or {@code REC:key=value,key=value}. */
final class DisturbanceFile {
    private final Setting<?> option;
    private final String path;
    final PartSpec settings;

    DisturbanceFile(Setting<?> option, String text) {
        this.option = option;
        int colon = text.lastIndexOf(':');
        boolean hasSettings = colon > 0 && text.indexOf('=', colon) > 0 && !Files.exists(Path.of(text));
        path = hasSettings ? text.substring(0, colon) : text;
        settings = new PartSpec(option + (hasSettings ? text.substring(colon) : ""));
        if (path.isBlank()) {
            throw new BadInput(option + " needs a value");
        }
    }

    /** Reads it at the signal's rate. Any setting that has not been asked for by then is refused. */
    RecordedLoop load(double rateHz, double bandwidthHz, RecordingOptions.Opener opener, Consumer<String> warn)
            throws IOException {
        double offsetHz = settings.hertz("offset", 0);
        ReadOptions options = settings.checked(new ReadOptions(
                settings.word("format", ""),
                RecordingOptions.known(settings.hertz("rate", Double.NaN)),
                RecordingOptions.known(Double.NaN),
                false,
                settings.verbatim("select", "")));
        try (Recording recording = opener.open(Path.of(path), options)) {
            double ownRateHz = RecordingOptions.requireRateHz(recording);
            RecordedExcerpt excerpt = RecordedExcerpt.of(recording, ownRateHz, rateHz, offsetHz);
            recording.warnings().forEach(warning -> warn.accept(inOwnWords(warning)));
            if (excerpt.cut()) {
                warn.accept(
                        "only the first " + Units.si(excerpt.count() / rateHz, "s") + " of " + path + " are looped");
            }
            if (option == SurroundingsOptions.NOISE && ownRateHz / 2 - Math.abs(offsetHz) < bandwidthHz / 2) {
                warn.accept(path + " does not span the signal's " + Units.si(bandwidthHz, "Hz")
                        + ", so part of the band has no noise at all; record it at a higher rate");
            }
            return new RecordedLoop(excerpt.samples(), excerpt.count(), rateHz, bandwidthHz);
        } catch (BadInput e) {
            throw new BadInput(option + ": " + inOwnWords(String.valueOf(e.getMessage())), e);
        }
    }

    /** The readers advise settings of their own, which here follow the recording's name. */
    private static String inOwnWords(String message) {
        return message.replaceAll("`(format|rate|select)` (?=[0-9]|c[fisu][0-9])", "REC:$1=")
                .replaceAll("`(format|rate|select)`", "REC:$1=…");
    }
}
