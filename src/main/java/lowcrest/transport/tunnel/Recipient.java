package lowcrest.transport.tunnel;

import java.net.InetSocketAddress;

/** A program that a tunnel's UDP port sends to. */
final class Recipient {
    final InetSocketAddress address;

    /** Whether it has stayed behind for so long that it is not waited for. Only the writing thread uses it. */
    boolean givenUp;

    Recipient(InetSocketAddress address) {
        this.address = address;
    }

    /** Whether it is surely on this machine, where the kernel tells of its socket. */
    boolean isLocal() {
        return address.getAddress().isLoopbackAddress();
    }
}
