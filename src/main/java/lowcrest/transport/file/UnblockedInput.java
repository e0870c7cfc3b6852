package lowcrest.transport.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import lowcrest.fault.Bug;
import org.jspecify.annotations.Nullable;

/** A stream whose reads return with what has come, so that a slow writer never stalls a radio. */
public final class UnblockedInput implements ReadableByteChannel {
    private final Pipe pipe = Pipe.open();
    private final Selector selector = Selector.open();
    private final long patienceMs;
    private long waitMs;
    private volatile @Nullable Throwable failure;

    /**
     * Starts a thread that copies from {@code stream} until it ends.
     *
     * @param patienceMs how long a read waits for a writer that has not paused yet. The first read then waits until there is something.
     *     0 is for a link that must go on meanwhile
     */
    public UnblockedInput(InputStream stream, long patienceMs) throws IOException {
        this.patienceMs = patienceMs;
        waitMs = patienceMs == 0 ? 0 : Integer.MAX_VALUE;
        pipe.source().configureBlocking(false).register(selector, SelectionKey.OP_READ);
        Thread pump = new Thread(() -> pump(stream), "lowcrest-input");
        pump.setDaemon(true);
        pump.start();
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        if (waitMs > 0) {
            selector.select(ready -> {}, waitMs);
        }
        int count = pipe.source().read(into);
        waitMs = count == 0 ? 0 : patienceMs;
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
        selector.close();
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
