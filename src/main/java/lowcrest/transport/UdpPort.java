package lowcrest.transport;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A tunnel's end as one UDP socket. Datagrams leave from the address that it listens at, so a server's replies find their way back. */
public final class UdpPort implements Port {
    /** Systems grant what they will of this. */
    private static final int SOCKET_BYTES = 4 << 20;

    /** Under half of Linux's usual buffer, which leaves room for what is written before the next look. */
    private static final int MOST_BACKLOG_BYTES = 64 * 1024;

    private final DatagramChannel channel;
    private final SocketBacklog backlog;
    private final InetSocketAddress local;
    private final boolean followsSender;
    private final ByteBuffer in = ByteBuffer.allocateDirect(MAX_BYTES);
    private final ByteBuffer out = ByteBuffer.allocateDirect(MAX_BYTES);
    private volatile @Nullable SocketAddress destination;
    private final Map<Integer, Long> lastDropsOfPort = new HashMap<>();
    private long dropsAfter;

    /**
     * Binds the socket.
     *
     * @param listen null for any free port on loopback
     * @param deliver null for whoever last sent to it
     */
    public UdpPort(@Nullable InetSocketAddress listen, @Nullable InetSocketAddress deliver) throws IOException {
        InetSocketAddress wanted = listen != null
                ? listen
                : new InetSocketAddress(
                        deliver != null && deliver.getAddress().isLoopbackAddress()
                                ? deliver.getAddress()
                                : InetAddress.getLoopbackAddress(),
                        0);
        if (deliver != null) {
            checkRoute(wanted, deliver);
        }
        followsSender = deliver == null;
        destination = deliver;
        if (deliver != null) {
            lastDropsOfPort.put(deliver.getPort(), KernelDrops.ofUdpPort(deliver.getPort()));
        }
        channel = DatagramChannel.open(
                wanted.getAddress() instanceof Inet4Address
                        ? StandardProtocolFamily.INET
                        : StandardProtocolFamily.INET6);
        try {
            channel.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BYTES);
            channel.setOption(StandardSocketOptions.SO_SNDBUF, 2 * MAX_BYTES);
            local = (InetSocketAddress) channel.bind(wanted).getLocalAddress();
        } catch (IOException e) {
            channel.close();
            throw new IllegalArgumentException(
                    "cannot listen at " + name(wanted) + " (" + e.getMessage()
                            + "); name a free port at an address of this host",
                    e);
        }
        backlog = new SocketBacklog();
    }

    private static void checkRoute(InetSocketAddress listen, InetSocketAddress deliver) throws IOException {
        InetAddress from = listen.getAddress();
        InetAddress to = deliver.getAddress();
        if (from instanceof Inet4Address != to instanceof Inet4Address) {
            throw new IllegalArgumentException("--listen and --deliver share a socket; make both IPv4, or both IPv6");
        } else if (to.isAnyLocalAddress()) {
            throw new IllegalArgumentException("--deliver needs the address of a host, not " + to.getHostAddress());
        } else if (from.isLoopbackAddress() && !to.isLoopbackAddress()) {
            throw new IllegalArgumentException("a socket on loopback cannot reach " + name(deliver)
                    + "; give --listen an address of this host on that network");
        } else if (listen.getPort() == deliver.getPort()
                && (from.equals(to)
                        || (from.isAnyLocalAddress()
                                && (to.isLoopbackAddress() || NetworkInterface.getByInetAddress(to) != null)))) {
            throw new IllegalArgumentException(
                    "--deliver is the tunnel's own port, so everything would go straight back; name another");
        }
    }

    public InetSocketAddress address() {
        return local;
    }

    @Override
    public Kind kind() {
        return Kind.UDP;
    }

    @Override
    public int read(byte[] datagram) throws IOException {
        try {
            SocketAddress sender = channel.receive(in.clear());
            destination = followsSender ? sender : destination;
        } catch (ClosedChannelException closed) {
            return -1;
        }
        in.get(0, datagram, 0, in.position());
        return in.position();
    }

    @Override
    public boolean write(byte[] datagram, int length) {
        SocketAddress to = destination;
        try {
            return to != null
                    && channel.send(out.clear().put(datagram, 0, length).flip(), to) == length;
        } catch (IOException refused) {
            return false;
        }
    }

    @Override
    public boolean isBacklogged() {
        return destination instanceof InetSocketAddress to
                && to.getAddress().isLoopbackAddress()
                && backlog.of(to.getPort()) > MOST_BACKLOG_BYTES;
    }

    @Override
    public OptionalLong dropsBefore() {
        return KernelDrops.ofUdp(local);
    }

    /** A socket's count goes with it when it is closed, so this has only what was there to see when it was asked. */
    @Override
    public synchronized OptionalLong dropsAfter() {
        if (!(destination instanceof InetSocketAddress to && to.getAddress().isLoopbackAddress())
                || dropsBefore().isEmpty()) {
            return OptionalLong.empty();
        }
        long now = KernelDrops.ofUdpPort(to.getPort());
        long last = Objects.requireNonNullElse(lastDropsOfPort.put(to.getPort(), now), 0L);
        dropsAfter += now >= last ? now - last : now;
        return OptionalLong.of(dropsAfter);
    }

    @Override
    public void close() throws IOException {
        channel.close();
        backlog.close();
    }

    @Override
    public String toString() {
        return "UDP " + name(local);
    }

    private static String name(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }
}
