package lowcrest.transport.tunnel;

/**
 * The word that a tunnel puts before each UDP payload, so that a reply finds the client that asked.
 *
 * <pre>
 *   role (2 bits) | generation (21 bits) | slot (9 bits)
 * </pre>
 *
 * The slot and the generation name a client. A slot that passes to another client gets its next generation.
 */
final class Route {
    static final int BYTES = Integer.BYTES;
    static final int SLOTS = 1 << 9;

    /** Of no client: the rest of the word is 0. */
    static final int PLAIN = 0;

    static final int FROM_CLIENT = 1;
    static final int TO_CLIENT = 2;

    private static final int CLIENT_BITS = 30;
    private static final int CLIENT_MASK = (1 << CLIENT_BITS) - 1;

    private Route() {}

    static int of(int role, int client) {
        return role << CLIENT_BITS | client;
    }

    static int role(int route) {
        return route >>> CLIENT_BITS;
    }

    static int client(int route) {
        return route & CLIENT_MASK;
    }

    /** Generations wrap. */
    static int client(int generation, int slot) {
        return (generation * SLOTS + slot) & CLIENT_MASK;
    }

    static int slot(int client) {
        return client % SLOTS;
    }

    static int generation(int client) {
        return client / SLOTS;
    }
}
