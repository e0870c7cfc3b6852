package lowcrest.cli.link;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.FeedbackOptions;
import lowcrest.cli.options.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.io.Units;
import lowcrest.link.LinkSettings;
import lowcrest.transport.file.FileSender;
import lowcrest.transport.file.UnblockedInput;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code link} and {@code send} share: the file, and how it is sent. */
final class SenderOptions {
    private static final int MAX_PASSES = 1_000_000;

    @Parameters(paramLabel = "FILE", description = "The file to send; - for standard input.")
    Path file;

    @Mixin
    ModeOptions mode = new ModeOptions();

    @Option(
            names = "--link-id",
            order = 15,
            paramLabel = "N",
            converter = Converters.Count.class,
            description =
                    "0 to 65535; a receiver keeps to the first that it hears, or to its own --link-id (default: from the file's contents).")
    @Nullable
    Integer linkId;

    @Option(
            names = "--repeat",
            order = 16,
            paramLabel = "N",
            arity = "0..1",
            fallbackValue = "2",
            converter = Converters.Count.class,
            description =
                    "With no feedback, send the file N times in all (2 if not given); the receiver fills its gaps.")
    int passes = 1;

    @Mixin
    FrameLogOption frames = new FrameLogOption();

    /** The file, opened and cut into datagrams. */
    record Source(ReadableByteChannel input, FileSender datagrams, int linkId, long size, boolean isStream)
            implements AutoCloseable {
        /** For a progress line: so many bytes, and of how many if that is known. */
        String progress(long bytes) {
            return Units.si((double) bytes, "B") + (size > 0 ? " of " + Units.si((double) size, "B") : "");
        }

        @Override
        public void close() throws IOException {
            input.close();
        }
    }

    /**
     * Opens the file.
     *
     * @param patienceMs how long a pipe is waited for, as in {@link UnblockedInput}; empty for as long as it takes
     * @param streamSalt tells two pipes apart, whose contents have not yet come
     */
    Source open(Profile profile, Outputs outputs, OptionalLong patienceMs, FeedbackOptions.Route route, long streamSalt)
            throws IOException {
        boolean standard = file.toString().equals("-");
        boolean stream = standard || !Files.isRegularFile(file);
        if (passes < 1 || passes > MAX_PASSES) {
            throw new BadInput("--repeat must be from 1 to a million, got " + passes);
        } else if (passes > 1 && route != FeedbackOptions.Route.NONE) {
            throw new BadInput("--repeat is for --feedback none; with feedback, whatever is lost is repeated anyway");
        }
        int pieceFrameBytes = mode.pieceFrameBytes(profile);
        ReadableByteChannel input = standard ? Channels.newChannel(System.in) : outputs.openInput(file);
        if (passes > 1 && stream) {
            input.close();
            throw new BadInput("--repeat cannot rewind a stream; save it to a file first");
        }
        if (stream) {
            input = patienceMs.isPresent()
                    ? new UnblockedInput(Channels.newInputStream(input), patienceMs.getAsLong())
                    : unseekable(input);
        }
        FileSender datagrams = new FileSender(input, pieceFrameBytes, passes, streamSalt);
        int id = Objects.requireNonNullElse(linkId, Math.floorMod(datagrams.name(), FrameHeader.LINK_IDS));
        return new Source(input, datagrams, id, stream ? 0 : Files.size(file), stream);
    }

    /** The channel of a pipe claims that it can seek. */
    private static ReadableByteChannel unseekable(ReadableByteChannel pipe) {
        return new ReadableByteChannel() {
            @Override
            public int read(ByteBuffer into) throws IOException {
                return pipe.read(into);
            }

            @Override
            public boolean isOpen() {
                return pipe.isOpen();
            }

            @Override
            public void close() throws IOException {
                pipe.close();
            }
        };
    }

    LinkSettings settings(Profile profile, Source source, double timeoutS) {
        return new LinkSettings(
                profile, source.linkId(), mode.choices(), mode.linkFrameBytes(), mode.training.spacing, timeoutS);
    }

    FrameLog log(Profile profile, Outputs outputs, Job job) throws IOException {
        return frames.open(profile, outputs, job.reportFile == null ? null : new Timeline(profile));
    }

    /** Says so if frames of the slowest mode allowed cannot be as long as was asked. */
    List<String> doubts(LinkSettings settings, FeedbackOptions.Route route) {
        List<String> doubts = new ArrayList<>();
        int most = mode.spreadRoom(settings.profile(), Integer.MAX_VALUE).orElseGet(settings::longestRobustFrameBytes);
        if (settings.frameBytes() > most) {
            doubts.add("frames of the slowest mode allowed hold at most " + most + " bytes, less than --frame-bytes");
        }
        if (route == FeedbackOptions.Route.NONE
                && settings.choices().waveforms().size() == 1
                && settings.choices().waveforms().get(0).planner().loading() == Loads.ALWAYS) {
            doubts.add("with no feedback there is nothing to load for, so loading=on changes nothing");
        }
        Parts.loneUser(settings.choices().waveforms().get(0)).ifPresent(doubts::add);
        return doubts;
    }
}
