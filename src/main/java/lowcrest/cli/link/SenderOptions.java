package lowcrest.cli.link;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import lowcrest.cli.job.Outputs;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.transport.file.FileSender;
import lowcrest.transport.file.UnblockedInput;
import lowcrest.waveform.Profile;

/** What {@code link} and {@code send} share: the file, and how it is sent. */
record SenderOptions(Values values) {
    private static final int MAX_PASSES = 1_000_000;

    static final SettingGroup ALL = SettingGroup.of(
            LinkOptions.SENT_FILE,
            ModeOptions.ALL,
            LinkOptions.LINK_ID,
            LinkOptions.REPEAT
                    .bare("2")
                    .help(
                            "With no feedback, send the file N times in all (2 if not given); the receiver fills its gaps."),
            LinkOptions.FRAME_LOG);

    /** The file, opened and cut into datagrams. */
    record Source(ReadableByteChannel input, FileSender datagrams, int linkId, long size) implements AutoCloseable {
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
        Path file = values.get(LinkOptions.SENT_FILE);
        int passes = values.get(LinkOptions.REPEAT);
        boolean standard = file.toString().equals("-");
        boolean stream = standard || !Files.isRegularFile(file);
        if (passes < 1 || passes > MAX_PASSES) {
            throw new BadInput("--repeat must be from 1 to a million, got " + passes);
        } else if (passes > 1 && route != FeedbackOptions.Route.NONE) {
            throw new BadInput("--repeat is for --feedback none; with feedback, whatever is lost is repeated anyway");
        }
        int pieceFrameBytes = new ModeOptions(values).pieceFrameBytes(profile);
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
        int id = values.find(LinkOptions.LINK_ID).orElse(datagrams.usualLinkId());
        return new Source(input, datagrams, id, stream ? 0 : Files.size(file));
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
}
