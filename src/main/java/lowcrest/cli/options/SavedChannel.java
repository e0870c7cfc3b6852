package lowcrest.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lowcrest.channel.ChannelFile;
import lowcrest.channel.ChannelHistory;
import lowcrest.cli.job.Outputs;
import lowcrest.config.LinkOptions;
import lowcrest.config.Values;
import lowcrest.dsp.SampleSink;
import lowcrest.frame.FrameHeader;
import lowcrest.io.Units;
import lowcrest.lab.measure.ChannelRecorder;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** Keeps the channel that a receiver hears, if {@code --save-channel} asks for that. */
public final class SavedChannel {
    private @Nullable Path file;

    private Outputs.@Nullable Staged staged;
    private @Nullable ChannelRecorder recorder;

    /** Returns what must hear the receiver's samples. */
    public SampleSink start(Values values, Profile profile, Outputs outputs) throws IOException {
        return start(values, profile, header -> header.turn != FrameHeader.Turn.REPLY, outputs);
    }

    public SampleSink start(Values values, Profile profile, Predicate<FrameHeader> wanted, Outputs outputs)
            throws IOException {
        file = values.find(LinkOptions.SAVE_CHANNEL).orElse(null);
        if (file == null) {
            return (samples, count) -> {};
        }
        staged = outputs.stage(file);
        recorder = new ChannelRecorder(profile, wanted);
        return recorder::hear;
    }

    public void keep(Report report, Consumer<String> warn) {
        if (staged == null || recorder == null) {
            return;
        }
        ChannelHistory history = recorder.finish().orElse(null);
        if (history == null) {
            warn.accept("no frame was heard, so there is no channel to save");
            return;
        }
        staged.write(ChannelFile.write(history));
        staged.keep();
        report.value("channel_duration_s", history.durationS())
                .line(
                        "channel",
                        Units.si(history.durationS(), "s") + " saved as " + file + ", heard at "
                                + Units.db(history.snrDb()));
        if (recorder.isFull()) {
            warn.accept("the saved channel reached its limit after " + Units.si(history.durationS(), "s"));
        }
    }
}
