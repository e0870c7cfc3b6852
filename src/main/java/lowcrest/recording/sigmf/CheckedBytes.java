package lowcrest.recording.sigmf;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import lowcrest.recording.format.Bytes;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Checks a file's SHA-512 while its samples are read. Hashing is slower than reading, so it has a thread of its own, which ends
 * when the file is closed. The read that takes the last sample waits for the verdict.
 */
final class CheckedBytes implements Bytes {
    private final Bytes bytes;
    private final long samplesEnd;
    private final String expected;
    private final Runnable mismatch;
    private final FutureTask<String> sum;
    private boolean started;

    /** @param samplesEnd a position inside the last sample */
    CheckedBytes(Bytes bytes, long samplesEnd, String expected, Runnable mismatch) {
        this.bytes = bytes;
        this.samplesEnd = samplesEnd;
        this.expected = expected;
        this.mismatch = mismatch;
        sum = new FutureTask<>(
                () -> DigestUtils.sha512Hex(new BufferedInputStream(new Bytes.Stream(bytes, 0), 1 << 16)));
    }

    @Override
    public long size() {
        return bytes.size();
    }

    @Override
    public void fill(ByteBuffer buffer, long position) throws IOException {
        start();
        long end = position + buffer.remaining();
        bytes.fill(buffer, position);
        try {
            if (end >= samplesEnd && !sum.get().equalsIgnoreCase(expected)) {
                mismatch.run();
            }
        } catch (ExecutionException e) {
            throw new IOException("its checksum could not be worked out", e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private synchronized void start() {
        if (!started) {
            started = true;
            Thread thread = new Thread(sum, "lowcrest-checksum");
            thread.setDaemon(true);
            thread.start();
        }
    }
}
