package lowcrest.transport.tunnel;

/** Datagrams on their way from one thread to another, with no lock. Each takes its length and two bytes. */
final class DatagramQueue {
    private static final int HEAD = 2;

    private final byte[] bytes;
    private volatile long written;
    private volatile long read;

    /** An empty queue takes any one datagram, whatever its limit. */
    DatagramQueue(int limitBytes) {
        bytes = new byte[Math.max(limitBytes, HEAD + Port.MAX_BYTES)];
    }

    /** False if it would then hold more than the limit. */
    boolean offer(byte[] datagram, int from, int length, int limitBytes) {
        long end = written;
        long held = end - read;
        if (held > 0 && held + HEAD + length > Math.min(limitBytes, bytes.length)) {
            return false;
        }
        bytes[index(end)] = (byte) (length >> 8);
        bytes[index(end + 1)] = (byte) length;
        int at = index(end + HEAD);
        int first = Math.min(length, bytes.length - at);
        System.arraycopy(datagram, from, bytes, at, first);
        System.arraycopy(datagram, from + first, bytes, 0, length - first);
        written = end + HEAD + length;
        return true;
    }

    /** Returns the oldest datagram's length; −1 if there is none. */
    int poll(byte[] datagram, int to) {
        long start = read;
        if (start == written) {
            return -1;
        }
        int length = (bytes[index(start)] & 0xFF) << 8 | (bytes[index(start + 1)] & 0xFF);
        int at = index(start + HEAD);
        int first = Math.min(length, bytes.length - at);
        System.arraycopy(bytes, at, datagram, to, first);
        System.arraycopy(bytes, 0, datagram, to + first, length - first);
        read = start + HEAD + length;
        return length;
    }

    private int index(long position) {
        return (int) (position % bytes.length);
    }
}
