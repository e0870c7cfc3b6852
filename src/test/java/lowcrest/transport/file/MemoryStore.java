package lowcrest.transport.file;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A receiver's partial files in memory, one for each file that it has begun. They outlast its runs. */
final class MemoryStore implements Store {
    static final class Part {
        final MemoryFile data;
        final MemoryFile state;
        /** What the next run must find. */
        long owedBytes;

        private Assembly assembly;

        private Part(MemoryFile data, MemoryFile state) {
            this.data = data;
            this.state = state;
        }

        private void load() throws IOException {
            assembly = new Assembly(data, new Journal(state));
            assertTrue(assembly.holdings.ranges.total() >= owedBytes, "a restart lost what had been acknowledged");
        }
    }

    final List<Part> parts = new ArrayList<>();
    /** The one written last. */
    Part part;

    private final Runnable keeper;
    private boolean delivered;

    /** An empty one, which must be {@link #reopen}ed. */
    MemoryStore(Runnable keeper) {
        this.keeper = keeper;
        add(new MemoryFile(), new MemoryFile());
    }

    MemoryStore(MemoryFile data, MemoryFile state) throws IOException {
        keeper = () -> {};
        add(data, state);
        reopen();
    }

    /** As a new run finds it. */
    void reopen() throws IOException {
        if (delivered) {
            delivered = false;
            parts.remove(part);
            if (parts.isEmpty()) {
                add(new MemoryFile(), new MemoryFile());
            }
            part = parts.get(parts.size() - 1);
        }
        for (Part each : parts) {
            each.load();
        }
    }

    void heal() {
        for (Part each : parts) {
            each.data.bytesLeft = Long.MAX_VALUE;
            each.state.bytesLeft = Long.MAX_VALUE;
        }
    }

    @Override
    public Holdings latest() {
        return part.assembly.holdings;
    }

    @Override
    public Assembly turnTo(byte[] identity) throws IOException {
        for (Part each : parts) {
            byte[] known = each.assembly.holdings.identity;
            if (known != null && Identity.agree(known, identity)) {
                part = each;
                return part.assembly;
            }
        }
        if (latest().ranges.total() > 0) {
            add(new MemoryFile(), new MemoryFile());
            part.load();
        }
        part.assembly.begin(identity);
        return part.assembly;
    }

    @Override
    public void keep() {
        keeper.run();
        delivered = true;
    }

    private void add(MemoryFile data, MemoryFile state) {
        part = new Part(data, state);
        parts.add(part);
    }
}
