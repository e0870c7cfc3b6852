package lowcrest.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Checks a file's SHA-512 while its samples are read. A pass that skips far ahead or stops early leaves it unchecked. */
final class CheckedBytes implements Bytes {
    private static final int MOST_SKIPPED = 1 << 24;

    private final Bytes bytes;
    private final long samplesEnd;
    private final String expected;
    private final Runnable mismatch;
    private final MessageDigest digest;
    private long hashed;
    private boolean checked;

    /** @param samplesEnd once reading has come this far, the rest is hashed unasked */
    CheckedBytes(Bytes bytes, long samplesEnd, String expected, Runnable mismatch) {
        this.bytes = bytes;
        this.samplesEnd = samplesEnd;
        this.expected = expected;
        this.mismatch = mismatch;
        try {
            digest = MessageDigest.getInstance("SHA-512");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public long size() {
        return bytes.size();
    }

    @Override
    public synchronized void fill(ByteBuffer buffer, long position) throws IOException {
        int start = buffer.position();
        bytes.fill(buffer, position);
        long end = position + buffer.position() - start;
        if (checked || end <= hashed || position > hashed + MOST_SKIPPED) {
            return;
        }
        hashUpTo(position);
        digest.update(buffer.array(), start + (int) (hashed - position), (int) (end - hashed));
        hashed = end;
        if (hashed >= samplesEnd) {
            hashUpTo(size());
            checked = true;
            if (!HexFormat.of().formatHex(digest.digest()).equalsIgnoreCase(expected)) {
                mismatch.run();
            }
        }
    }

    private void hashUpTo(long end) throws IOException {
        while (hashed < end) {
            int count = (int) Math.min(1 << 16, end - hashed);
            digest.update(bytes.at(hashed, count));
            hashed += count;
        }
    }
}
