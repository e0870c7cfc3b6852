package lowcrest.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import lowcrest.fault.BadInput;
import lowcrest.link.FeedbackSink;
import lowcrest.link.FeedbackSource;
import lowcrest.link.auth.Key;
import org.jspecify.annotations.Nullable;

/**
 * Feedback over UDP, one message to a datagram. The sending node listens at an address and the receiving node sends to it.
 * With a shared key each message is followed by its HMAC-SHA-256; beyond loopback a key is required.
 */
public final class UdpFeedback implements FeedbackSource, FeedbackSink, AutoCloseable {

    private static final int TAG_BYTES = 32;
    private static final int MAX_DATAGRAM_BYTES = 1 << 16;
    /** A flood of junk must not keep the sender from its frames. */
    private static final int MAX_REJECTS_PER_POLL = 64;

    private final InetSocketAddress address;
    private final @Nullable Mac mac;
    private final DatagramChannel channel;
    private final ByteBuffer buffer = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
    private final byte[] tag = new byte[TAG_BYTES];
    private final byte[] claimedTag = new byte[TAG_BYTES];
    private volatile long rejected;

    private UdpFeedback(InetSocketAddress address, @Nullable Key key) throws IOException {
        if (key == null && !address.getAddress().isLoopbackAddress()) {
            throw new BadInput("feedback beyond loopback must be authenticated; give both nodes the same `key-file`");
        }
        this.address = address;
        mac = key == null ? null : key.newMac();
        channel = DatagramChannel.open();
        channel.configureBlocking(false);
    }

    /** The sending node's end.  */
    public static UdpFeedback listening(InetSocketAddress address, @Nullable Key key) throws IOException {
        UdpFeedback feedback = new UdpFeedback(address, key);
        try {
            feedback.channel.bind(address);
            return feedback;
        } catch (IOException e) {
            feedback.close();
            throw new BadInput(
                    "cannot listen for feedback at " + address.getHostString() + ":" + address.getPort() + " ("
                            + e.getMessage() + "); name a free port at an address of the sending host",
                    e);
        }
    }

    /** The receiving node's end, which never reads. */
    public static UdpFeedback sendingTo(InetSocketAddress address, @Nullable Key key) throws IOException {
        UdpFeedback feedback = new UdpFeedback(address, key);
        if (address.getAddress().isLoopbackAddress()) {
            feedback.channel.bind(new InetSocketAddress(address.getAddress(), 0));
        }
        return feedback;
    }

    /** Datagrams that failed authentication, or were too long to be feedback. */
    public long rejected() {
        return rejected;
    }

    /** Feedback may be lost anyway, so a network that is down for now is no error. */
    @Override
    public void send(long nowSamples, byte[] message, int length) {
        buffer.clear().put(message, 0, length);
        if (mac != null) {
            buffer.put(sign(mac, length));
        }
        try {
            channel.send(buffer.flip(), address);
        } catch (IOException unreachable) {
            // The sender's timeout tells of a way back that stays broken.
        }
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    public int poll(long nowSamples, byte[] message) {
        try {
            for (int n = 0; n < MAX_REJECTS_PER_POLL && channel.receive(buffer.clear()) != null; n++) {
                int length = buffer.position() - (mac == null ? 0 : TAG_BYTES);
                if (length > 0 && length <= message.length && isAuthentic(length)) {
                    buffer.get(0, message, 0, length);
                    return length;
                }
                rejected++;
            }
            return 0;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read feedback", e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private boolean isAuthentic(int length) {
        if (mac == null) {
            return true;
        }
        buffer.get(length, claimedTag);
        return MessageDigest.isEqual(sign(mac, length), claimedTag);
    }

    private byte[] sign(Mac signer, int length) {
        try {
            signer.update(buffer.array(), 0, length);
            signer.doFinal(tag, 0);
            return tag;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
