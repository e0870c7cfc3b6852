package lowcrest.cli.link;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.FrameLogFile;
import lowcrest.config.FeedbackOptions.Route;
import lowcrest.config.LinkOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.link.LinkSettings;
import lowcrest.transport.file.FileSender;
import lowcrest.transport.file.UnblockedInput;
import lowcrest.waveform.Profile;

/** What {@code link} and {@code send} share: the file cut into datagrams, the settings of its link, and the log of its frames. */
final class SentFile implements AutoCloseable {
    /** The patience of a run that waits for a pipe for as long as it takes. */
    static final long ENDLESS_PATIENCE_MS = Integer.MAX_VALUE;

    private static final int MAX_PASSES = 1_000_000;

    static final SettingGroup SETTINGS = SettingGroup.of(
            LinkOptions.SENT_FILE,
            ModeOptions.ALL,
            LinkOptions.LINK_ID,
            LinkOptions.REPEAT
                    .bare("2")
                    .help(
                            "With no feedback, send the file N times in all (2 if not given); the receiver fills its gaps."),
            LinkOptions.FRAME_LOG);

    final FileSender datagrams;
    final LinkSettings link;
    final FrameLogFile log;
    private final ReadableByteChannel input;
    private final long size;

    /**
     * Opens the file.
     *
     * @param patienceMs how long a pipe is waited for, as in {@link UnblockedInput}
     * @param streamSalt tells two pipes apart, whose contents have not yet come
     */
    SentFile(Job job, Profile profile, Outputs outputs, long patienceMs, Route route, long streamSalt)
            throws IOException {
        Path file = job.get(LinkOptions.SENT_FILE);
        int passes = job.get(LinkOptions.REPEAT);
        boolean standard = file.toString().equals("-");
        boolean stream = standard || !Files.isRegularFile(file);
        if (passes < 1 || passes > MAX_PASSES) {
            throw new BadInput("--repeat must be from 1 to a million, got " + passes);
        } else if (passes > 1 && route != Route.NONE) {
            throw new BadInput("--repeat is for --feedback none; with feedback, whatever is lost is repeated anyway");
        }
        int pieceFrameBytes = job.mode().pieceFrameBytes(profile);
        ReadableByteChannel opened = standard ? Channels.newChannel(System.in) : outputs.openInput(file);
        if (passes > 1 && stream) {
            opened.close();
            throw new BadInput("--repeat cannot rewind a stream; save it to a file first");
        }
        input = stream ? new UnblockedInput(Channels.newInputStream(opened), patienceMs) : opened;
        try {
            size = stream ? 0 : Files.size(file);
            datagrams = new FileSender(input, pieceFrameBytes, passes, streamSalt);
            link = job.mode().link(profile, job.find(LinkOptions.LINK_ID).orElse(datagrams.usualLinkId()));
            log = FrameLogFile.open(profile, job.find(RunOptions.CSV), job.has(RunOptions.REPORT), outputs);
        } catch (IOException | RuntimeException e) {
            input.close();
            throw e;
        }
    }

    /** Says so many bytes, and of how many if the file's size is known. */
    String amount(long bytes) {
        return Units.si((double) bytes, "B") + (size > 0 ? " of " + Units.si((double) size, "B") : "");
    }

    /** Returns a progress line: the {@link #amount} and the mode of the latest frame. */
    String progress(long bytes) {
        return amount(bytes) + "  " + log.frames().lastMode();
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
