package lowcrest.transport.tunnel;

import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The programs that have sent to a tunnel's listening port, each under the name that its replies carry. When all the slots are
 * taken, a new client gets that of the one which has been quiet for longest. One thread adds clients, and any may look them up.
 */
final class LocalClients {
    private record Client(int name, Recipient program, AtomicLong lastActive) {}

    private final int firstGeneration;
    private final AtomicReferenceArray<@Nullable Client> slots = new AtomicReferenceArray<>(Route.SLOTS);
    private final Map<InetSocketAddress, Client> byAddress = new HashMap<>();
    /** Counts datagrams, in either direction. */
    private final AtomicLong clock = new AtomicLong();

    /** The client that sent last; null if none has. */
    volatile @Nullable Recipient latest;

    /** How many clients have lost their slots. */
    volatile long displaced;

    /** @param firstGeneration random, so that a reply to a client of an earlier run reaches none of this one's */
    LocalClients(int firstGeneration) {
        this.firstGeneration = firstGeneration;
    }

    /** Notes a datagram from this address, and returns the client's name. */
    int heardFrom(InetSocketAddress address) {
        Client client = byAddress.get(address);
        if (client == null) {
            client = admit(address);
        }
        client.lastActive.set(clock.incrementAndGet());
        latest = client.program;
        return client.name;
    }

    /** Notes a reply, and returns whom it is for; null if that client has lost its slot. */
    @Nullable
    Recipient replyTo(int name) {
        Client client = slots.get(Route.slot(name));
        if (client == null || client.name != name) {
            return null;
        }
        client.lastActive.set(clock.incrementAndGet());
        return client.program;
    }

    List<Recipient> all() {
        return IntStream.range(0, Route.SLOTS)
                .mapToObj(slots::get)
                .filter(Objects::nonNull)
                .map(Client::program)
                .toList();
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    private Client admit(InetSocketAddress address) {
        int name = Route.client(firstGeneration, byAddress.size());
        if (byAddress.size() == Route.SLOTS) {
            Client quietest =
                    Collections.min(byAddress.values(), Comparator.comparingLong(client -> client.lastActive.get()));
            byAddress.remove(quietest.program.address);
            name = Route.client(Route.generation(quietest.name) + 1, Route.slot(quietest.name));
            displaced++;
        }
        Client client = new Client(name, new Recipient(address), new AtomicLong());
        byAddress.put(address, client);
        slots.set(Route.slot(name), client);
        return client;
    }
}
