package lowcrest.waveform;

/** A plan that the receiver made itself and fed back, such as a tree. It is reused, and empty if there is none. */
public final class Advice {
    public final byte[] bytes;
    public int length;

    /** With room for one bit a subcarrier. */
    public Advice(int subcarriers) {
        bytes = new byte[subcarriers / 8];
    }

    public void set(byte[] source, int from, int count) {
        System.arraycopy(source, from, bytes, 0, count);
        length = count;
    }
}
