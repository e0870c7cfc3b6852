package lowcrest.transport.tunnel;

import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sockets of a tunnel's UDP port: the listening one, and one that stands in for each client of the far end, so that a server
 * can tell those apart. One thread waits for datagrams, and another asks for stand-ins.
 */
final class UdpSockets implements Closeable {
    /** An open socket, which never blocks. {@code client} is the name of the far client that it stands in for. */
    record Socket(DatagramChannel channel, InetSocketAddress address, int client) {
        boolean isStandIn() {
            return client != NO_CLIENT;
        }
    }

    private static final int NO_CLIENT = -1;

    /** Systems grant what they will of this. */
    private static final int SOCKET_BYTES = 4 << 20;

    final Socket listening;
    private final Selector selector = Selector.open();
    private final AtomicReferenceArray<@Nullable Socket> standIns = new AtomicReferenceArray<>(Route.SLOTS);
    private final ArrayDeque<Socket> ready = new ArrayDeque<>(Route.SLOTS + 1);
    /** Made once, so that waiting does not allocate. */
    private final Consumer<SelectionKey> noteReady;

    UdpSockets(InetSocketAddress listen) throws IOException {
        noteReady = key -> ready.add((Socket) key.attachment());
        try {
            listening = open(listen, NO_CLIENT);
        } catch (IOException e) {
            selector.close();
            throw e;
        }
    }

    /** Waits for a socket that seems to have a datagram; they take turns. Null once they are closed. */
    @Nullable
    Socket awaitReadable() throws IOException {
        try {
            while (ready.isEmpty()) {
                selector.select(noteReady);
            }
        } catch (ClosedSelectorException closed) {
            return null;
        }
        return ready.remove();
    }

    /**
     * Returns a far client's socket. A new client's replaces that of the one which had its slot.
     *
     * @param serverPort is left free, for a server that has yet to start
     */
    Socket standInFor(int client, int serverPort) throws IOException {
        Socket socket = standIns.get(Route.slot(client));
        return socket != null && socket.client == client ? socket : replace(socket, client, serverPort);
    }

    List<Socket> standIns() {
        return IntStream.range(0, Route.SLOTS)
                .mapToObj(standIns::get)
                .filter(Objects::nonNull)
                .toList();
    }

    @Override
    public synchronized void close() throws IOException {
        selector.close();
        listening.channel.close();
        for (Socket socket : standIns()) {
            socket.channel.close();
        }
    }

    /** The new one is bound first, so that it cannot get the old one's port, and with it a late reply. */
    private synchronized Socket replace(@Nullable Socket old, int client, int serverPort) throws IOException {
        if (!selector.isOpen()) {
            throw new ClosedChannelException();
        }
        InetSocketAddress anyPort = new InetSocketAddress(listening.address.getAddress(), 0);
        Socket socket = open(anyPort, client);
        if (socket.address.getPort() == serverPort) {
            DatagramChannel inTheWay = socket.channel;
            try (inTheWay) {
                socket = open(anyPort, client);
            }
        }
        standIns.set(Route.slot(client), socket);
        if (old != null) {
            old.channel.close();
        }
        selector.wakeup();
        return socket;
    }

    private Socket open(InetSocketAddress address, int client) throws IOException {
        DatagramChannel channel = DatagramChannel.open(
                address.getAddress() instanceof Inet4Address
                        ? StandardProtocolFamily.INET
                        : StandardProtocolFamily.INET6);
        try {
            channel.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BYTES);
            channel.setOption(StandardSocketOptions.SO_SNDBUF, 2 * Port.MAX_BYTES);
            Socket socket = new Socket(
                    channel, (InetSocketAddress) channel.bind(address).getLocalAddress(), client);
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, socket);
            return socket;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }
}
