package lowcrest.link.wire;

import lowcrest.coding.bits.BigEndian;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.IncrementCombiner;

/**
 * The failed frames that a receiver holds for an increment, oldest first. In a feedback message each is
 *
 * <pre>
 * frame number (2) | the information that it lacks, in two-hundredths of its data bits (1)
 * </pre>
 */
public final class Shortfalls {
    static final int ENTRY_BYTES = 3;
    static final int MOST = IncrementCombiner.PAYLOADS;

    /** A frame that has had no increment after so many others is no longer spoken of. */
    private static final int OLDEST_FRAMES = 64;

    private static final double STEPS = 200;

    private final byte[] entries = new byte[MOST * ENTRY_BYTES];
    private int count;

    public int count() {
        return count;
    }

    public int frameNumber(int entry) {
        return (int) BigEndian.read(entries, entry * ENTRY_BYTES, 2);
    }

    /** As a share of the frame's data bits. */
    public double lack(int entry) {
        return (entries[entry * ENTRY_BYTES + 2] & 0xFF) / STEPS;
    }

    /** Takes the latest frame heard, and what it lacks: NaN if it is not held. */
    public void update(FrameHeader header, double lack) {
        for (int entry = count - 1; entry >= 0; entry--) {
            int age = Math.floorMod(header.frameNumber - frameNumber(entry), FrameHeader.FRAME_NUMBERS);
            if (age == 0 || age > OLDEST_FRAMES || frameNumber(entry) == header.follows) {
                remove(entry);
            }
        }
        if (!Double.isNaN(lack)) {
            if (count == MOST) {
                remove(0);
            }
            BigEndian.write(entries, count * ENTRY_BYTES, 2, header.frameNumber);
            entries[count++ * ENTRY_BYTES + 2] = (byte) Math.min(255, Math.round(STEPS * lack));
        }
    }

    /** Returns the bytes written. */
    int write(byte[] out, int at) {
        System.arraycopy(entries, 0, out, at, count * ENTRY_BYTES);
        return count * ENTRY_BYTES;
    }

    void read(byte[] in, int at, int entryCount) {
        count = entryCount;
        System.arraycopy(in, at, entries, 0, count * ENTRY_BYTES);
    }

    private void remove(int entry) {
        count--;
        System.arraycopy(
                entries, (entry + 1) * ENTRY_BYTES, entries, entry * ENTRY_BYTES, (count - entry) * ENTRY_BYTES);
    }
}
