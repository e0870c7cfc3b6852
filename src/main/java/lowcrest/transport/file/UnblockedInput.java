package lowcrest.transport.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import org.jspecify.annotations.Nullable;

/** A stream whose reads return at once with what has come, so that a slow writer never stalls a live radio. */
public final class UnblockedInput implements ReadableByteChannel {
    private final Pipe pipe = Pipe.open();
    private volatile @Nullable IOException failure;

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
        IOException cause = failure;
        if (count < 0 && cause != null) {
            throw cause;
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
            } catch (IOException e) {
                failure = e;
            }
        } catch (IOException e) {
            failure = e;
        }
    }
}
