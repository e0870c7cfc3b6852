package lowcrest.transport.tunnel;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.security.SecureRandom;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * A tunnel's end for UDP. Each datagram that it reads or writes starts with a {@link Route}.
 *
 * <p>With no address to deliver to, it serves clients: it names each in what it sends on, and hands each the replies that carry
 * its name. With one, it sends there what a far client sent from a socket of that client's own, and all else from the listening one.
 */
public final class UdpPort implements Port {
    /** Under half of Linux's usual buffer, which leaves room for what is written before the next look. */
    private static final int MOST_BACKLOG_BYTES = 64 * 1024;

    private static final long FULL_BUFFER_NAP_NS = 200_000;

    private final UdpSockets sockets;
    private final LocalClients clients = new LocalClients(new SecureRandom().nextInt());
    private final @Nullable Recipient server;
    private final SocketBacklog backlog;
    private final ByteBuffer in = ByteBuffer.allocateDirect(MAX_BYTES);
    private final ByteBuffer out = ByteBuffer.allocateDirect(MAX_BYTES);
    private final KernelDrops.Tally dropsOfStandIns = new KernelDrops.Tally();
    private final KernelDrops.Tally dropsOfRecipients = new KernelDrops.Tally();
    private @Nullable Recipient lastWritten;

    /**
     * Binds the socket.
     *
     * @param listen null for any free port on loopback
     * @param deliver null to serve clients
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
        server = deliver == null ? null : new Recipient(deliver);
        try {
            sockets = new UdpSockets(wanted);
        } catch (IOException e) {
            throw new BadInput(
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
            throw new BadInput("`listen` and `deliver` share a socket; make both IPv4, or both IPv6");
        } else if (to.isAnyLocalAddress()) {
            throw new BadInput("`deliver` needs the address of a host, not " + to.getHostAddress());
        } else if (from.isLoopbackAddress() && !to.isLoopbackAddress()) {
            throw new BadInput("a socket on loopback cannot reach " + name(deliver)
                    + "; give `listen` an address of this host on that network");
        } else if (listen.getPort() == deliver.getPort()
                && (from.equals(to)
                        || (from.isAnyLocalAddress()
                                && (to.isLoopbackAddress() || NetworkInterface.getByInetAddress(to) != null)))) {
            throw new BadInput(
                    "`deliver` is the tunnel's own port, so everything would go straight back; name another");
        }
    }

    public InetSocketAddress address() {
        return sockets.listening.address();
    }

    @Override
    public Kind kind() {
        return Kind.UDP;
    }

    /** How many clients have lost their place to a newer one. Any thread may ask. */
    long displacedClients() {
        return clients.displaced;
    }

    @Override
    public int headBytes() {
        return Route.BYTES;
    }

    @Override
    public int read(byte[] datagram) throws IOException {
        for (UdpSockets.Socket socket; (socket = sockets.awaitReadable()) != null; ) {
            InetSocketAddress sender = receive(socket);
            if (sender != null && (!socket.isStandIn() || mayReply(sender.getAddress()))) {
                in.putInt(0, route(socket, sender)).get(0, datagram, 0, in.position());
                return in.position();
            }
        }
        return -1;
    }

    @Override
    public boolean write(byte[] datagram, int length) {
        if (length < Route.BYTES) {
            return false;
        }
        int route = out.clear().put(datagram, 0, length).flip().getInt();
        Recipient to = switch (Route.role(route)) {
            case Route.PLAIN, Route.FROM_CLIENT -> server != null ? server : clients.latest;
            case Route.TO_CLIENT -> clients.replyTo(Route.client(route));
            default -> null;
        };
        if (to == null) {
            return false;
        }
        lastWritten = to;
        try {
            UdpSockets.Socket from = server != null && Route.role(route) == Route.FROM_CLIENT
                    ? sockets.standInFor(Route.client(route), server.address.getPort())
                    : sockets.listening;
            while (from.channel().send(out, to.address) < length - Route.BYTES) {
                LockSupport.parkNanos(FULL_BUFFER_NAP_NS);
            }
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    @Override
    public boolean isBacklogged() {
        Recipient to = lastWritten;
        if (to == null || !to.isLocal()) {
            return false;
        }
        boolean behind = backlog.of(to.address.getPort()) > MOST_BACKLOG_BYTES;
        to.givenUp &= behind;
        return behind && !to.givenUp;
    }

    @Override
    public void stopWaiting() {
        if (lastWritten != null) {
            lastWritten.givenUp = true;
        }
    }

    @Override
    public OptionalLong dropsBefore() {
        List<InetSocketAddress> standIns =
                sockets.standIns().stream().map(UdpSockets.Socket::address).toList();
        return KernelDrops.ofUdp(address()).stream()
                .map(drops -> drops + dropsOfStandIns.update(standIns))
                .findFirst();
    }

    @Override
    public OptionalLong dropsAfter() {
        List<InetSocketAddress> local = (server == null ? clients.all() : List.of(server))
                .stream()
                        .filter(Recipient::isLocal)
                        .map(program -> program.address)
                        .toList();
        return local.isEmpty() || KernelDrops.ofUdp(address()).isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(dropsOfRecipients.update(local));
    }

    @Override
    public void close() throws IOException {
        sockets.close();
        backlog.close();
    }

    @Override
    public String toString() {
        return "UDP " + name(address());
    }

    /** Reads a payload to just after the route's place, and returns its sender; null if the socket is empty or closed. */
    private @Nullable InetSocketAddress receive(UdpSockets.Socket socket) throws IOException {
        try {
            return (InetSocketAddress) socket.channel().receive(in.clear().position(Route.BYTES));
        } catch (ClosedChannelException closed) {
            return null;
        }
    }

    /** A stand-in's port is one that no firewall rule names, so other hosts than the server's may not transmit through it. */
    private boolean mayReply(InetAddress host) {
        return host.isLoopbackAddress()
                || (server != null
                        && (host.equals(server.address.getAddress())
                                || server.address.getAddress().isMulticastAddress()));
    }

    private int route(UdpSockets.Socket socket, InetSocketAddress sender) {
        if (socket.isStandIn()) {
            return Route.of(Route.TO_CLIENT, socket.client());
        }
        return server == null ? Route.of(Route.FROM_CLIENT, clients.heardFrom(sender)) : Route.of(Route.PLAIN, 0);
    }

    private static String name(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }
}
