package lowcrest.transport.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import lowcrest.fault.Bug;
import org.jspecify.annotations.Nullable;

/** A stream whose reads return at once with what has come, so that a slow writer never stalls a live radio. */
public final class UnblockedInput implements ReadableByteChannel {
    private final Pipe pipe = Pipe.open();
    private volatile @Nullable Throwable failure;

    /** Starts a thread that copies from {@code stream} until it ends. */
    public UnblockedInput(InputStream stream) throws IOException {
        pipe.source().configureBlocking(false);
        Thread pump = new Thread(() -> pump(stream), "lowcrest-input");
        pump.setDaemon(true);
        pump.start();
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        int count = pipe.source().read(into);
        Throwable cause = count < 0 ? failure : null;
        if (cause instanceof IOException unreadable) {
            throw unreadable;
        } else if (cause != null) {
            throw new Bug("reading the input", cause);
        }
        return count;
    }

    @Override
    public boolean isOpen() {
        return pipe.source().isOpen();
    }

    @Override
    public void close() throws IOException {
        pipe.source().close();
    }

    /** A failure is noted before the pipe closes, or it would pass for the stream's end. */
    private void pump(InputStream stream) {
        try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
            try {
                stream.transferTo(out);
            } catch (IOException | RuntimeException | Error e) {
                failure = e;
            }
        } catch (IOException e) {
            failure = e;
        }
    }
}
