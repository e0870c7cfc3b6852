package lowcrest.modem;

import lowcrest.frame.FrameHeader;

/** What has been sent so far of one payload under NR, which is all that either end needs to go on with its stream. It is reused. */
public final class Sendings {
    /** A payload that has failed so often starts afresh. */
    public static final int MOST = 3;

    public int count;

    /** The coded bits of them all. */
    public int bits;

    int firstBits;
    int lastFrameNumber;

    /** The payload's CRC covers this header, whichever sending completes it. */
    final byte[] firstHeader = new byte[FrameHeader.BYTES];

    public void clear() {
        count = 0;
        bits = 0;
    }

    public void add(FrameHeader header, int channelBits) {
        if (count++ == 0) {
            firstBits = channelBits;
            System.arraycopy(header.packed(), 0, firstHeader, 0, firstHeader.length);
        }
        bits += channelBits;
        lastFrameNumber = header.frameNumber;
    }

    public void copy(Sendings other) {
        count = other.count;
        bits = other.bits;
        firstBits = other.firstBits;
        lastFrameNumber = other.lastFrameNumber;
        System.arraycopy(other.firstHeader, 0, firstHeader, 0, firstHeader.length);
    }
}
