package lowcrest.link.mac;

import lowcrest.coding.Modulation;
import lowcrest.frame.LinkTiming;
import lowcrest.link.wire.ExcerptMessage;
import lowcrest.waveform.Profile;

/** Holds the latest excerpts until the air is free for them, and keeps them to a small share of its time. */
final class ExcerptBacklog {
    private static final int CAPACITY = 48;
    private static final double AIR_SHARE = 0.1;

    /** No more air time than this is saved up. */
    private static final double MOST_CREDIT_S = 0.12;

    private final byte[][] messages = new byte[CAPACITY][ExcerptMessage.MAX_BYTES];
    private final int[] lengths = new int[CAPACITY];
    private final long mostCredit;
    private long added;
    private long taken;

    /** The air time that has been spent is paid for at this time. */
    private long paidAt = Long.MIN_VALUE / 2;

    ExcerptBacklog(Profile profile) {
        mostCredit = LinkTiming.samples(profile, MOST_CREDIT_S);
    }

    /** The modulation that carries an excerpt back, judged by the SNR at which it was heard. */
    static Modulation modulationFor(byte[] message) {
        int bits = ExcerptMessage.bitsOf(message);
        return bits == ExcerptMessage.MOST_BITS
                ? Modulation.QAM16
                : bits == ExcerptMessage.MOST_BITS - 1 ? Modulation.QPSK : Modulation.BPSK;
    }

    void add(byte[] message, int length) {
        if (length <= ExcerptMessage.MAX_BYTES) {
            System.arraycopy(message, 0, messages[(int) (added % CAPACITY)], 0, length);
            lengths[(int) (added++ % CAPACITY)] = length;
            taken = Math.max(taken, added - CAPACITY);
        }
    }

    /** Whether one waits, and there is air time for it. */
    boolean isDue(long now) {
        return taken < added && paidAt <= now;
    }

    /** Writes the newest, and returns its length, or 0. */
    int poll(byte[] message) {
        if (taken == added) {
            return 0;
        }
        int slot = (int) (--added % CAPACITY);
        System.arraycopy(messages[slot], 0, message, 0, lengths[slot]);
        return lengths[slot];
    }

    /** Counts the frame that carries one. */
    void spend(long now, int samples) {
        paidAt = Math.max(paidAt, now - (long) (mostCredit / AIR_SHARE)) + (long) (samples / AIR_SHARE);
    }

    /** Drops those for which there was no time, since later ones will say more. */
    void clear() {
        taken = added;
    }
}
