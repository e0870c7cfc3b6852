package lowcrest.transport.tunnel;

import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import lowcrest.fault.BadInput;
import lowcrest.link.mac.Traffic;
import lowcrest.link.wire.Records;
import org.jspecify.annotations.Nullable;

/** Carries the datagrams of local ports over a two-way link: in order, once each, and with every drop counted. */
public final class Tunnel implements Traffic {
    /**
     * Datagrams so far.
     *
     * @param taken read from a port and queued
     * @param acknowledged those of them that the far node is known to have
     * @param abandoned those that were on their way to a peer that has been replaced, and may not have arrived
     * @param delivered came over the link and left by a port
     * @param queueFull read from a port and dropped
     * @param undeliverable came over the link, and found no port or one that would not take them
     */
    public record Counts(
            long taken,
            long takenBytes,
            long acknowledged,
            long abandoned,
            long delivered,
            long deliveredBytes,
            long queueFull,
            long undeliverable) {}

    /** What the system dropped before the ports were read, and after they were written; empty if it does not tell. */
    public record SystemDrops(OptionalLong before, OptionalLong after) {}

    /** The most UDP clients that one end tells apart. */
    public static final int MAX_CLIENTS = Route.SLOTS;

    /** A UDP sender is never told to slow down, so its queue is long. */
    static final int USUAL_QUEUE_BYTES = 4_000_000;

    static final int PIECE_BYTES = 1024;

    private static final int LEAST_QUEUE_BYTES = 1000;
    private static final int MOST_QUEUE_BYTES = 64_000_000;

    /** TCP sends a turn's worth at once when its acknowledgements come; a longer queue would add only delay. */
    private static final double IP_QUEUE_TURNS = 2;

    private static final int LEAST_IP_QUEUE_BYTES = 32_000;

    private final List<Lane> lanes;
    private final boolean followsLink;
    private final Splitter splitter;
    private final Joiner joiner = new Joiner(this::deliver);
    private volatile long portless;

    /**
     * A tunnel that reads nothing until it is started.
     *
     * @param ports of different kinds; the caller closes them
     * @param frameBytes the link's frame size, which no piece exceeds; 0 if it has none
     * @param queueBytes for each port; if empty, an IP port's follows the link's speed
     */
    public Tunnel(List<Port> ports, int frameBytes, OptionalInt queueBytes) {
        int mostBytes = queueBytes.orElse(USUAL_QUEUE_BYTES);
        if (mostBytes < LEAST_QUEUE_BYTES || mostBytes > MOST_QUEUE_BYTES) {
            throw new BadInput("a tunnel's queue holds from 1k to 64M bytes, got " + mostBytes);
        }
        followsLink = queueBytes.isEmpty();
        lanes = ports.stream().map(port -> new Lane(port, mostBytes)).toList();
        splitter = new Splitter(
                lanes.stream()
                        .map(lane -> new Splitter.Inlet(lane.port.kind(), lane.inbox))
                        .toList(),
                frameBytes == 0 ? PIECE_BYTES : Math.min(PIECE_BYTES, frameBytes - Records.DATAGRAM_OVERHEAD));
        limitIpQueue(2 * LEAST_IP_QUEUE_BYTES);
    }

    /** Starts the ports' threads, which tell of each datagram queued, and of a port that fails. */
    public void start(Runnable arrived, Consumer<RuntimeException> failed) {
        lanes.forEach(lane -> lane.start(arrived, failed));
    }

    /** Once the link has stopped: returns when all that it brought has left by the ports. */
    public void flush() {
        lanes.forEach(Lane::flush);
    }

    /** Any thread may ask. */
    public Counts counts() {
        return new Counts(
                sum(lane -> lane.taken),
                sum(lane -> lane.takenBytes),
                splitter.acknowledged,
                splitter.abandoned,
                sum(lane -> lane.delivered),
                sum(lane -> lane.deliveredBytes),
                sum(lane -> lane.queueFull),
                sum(lane -> lane.refused + lane.outboxFull) + portless);
    }

    /** How many UDP clients have lost their place to a newer one, and with it any later reply. Any thread may ask. */
    public long displacedClients() {
        return sum(lane -> lane.port instanceof UdpPort udp ? udp.displacedClients() : 0);
    }

    /** Reads the system's counts from files, so ask seldom. Any thread may. */
    public SystemDrops systemDrops() {
        return new SystemDrops(sumKnown(Port::dropsBefore), sumKnown(Port::dropsAfter));
    }

    @Override
    public int next(byte[] buffer, int at) {
        return splitter.next(buffer, at);
    }

    @Override
    public void accept(int number, byte[] data, int at, int length) {
        joiner.accept(number, data, at, length);
    }

    @Override
    public void acknowledged(int end) {
        splitter.acknowledge(end);
    }

    @Override
    public void restart() {
        splitter.restart();
        joiner.restart();
    }

    @Override
    public void turnHolds(int bytes) {
        limitIpQueue((int) Math.max(LEAST_IP_QUEUE_BYTES, IP_QUEUE_TURNS * bytes));
    }

    private void limitIpQueue(int bytes) {
        Lane lane = lane(Port.Kind.IP.id);
        if (followsLink && lane != null) {
            lane.limitBytes = bytes;
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    private void deliver(int kindId, byte[] datagram, int from, int length) {
        Lane lane = lane(kindId);
        if (lane == null) {
            portless++;
        } else {
            lane.deliver(datagram, from, length);
        }
    }

    private @Nullable Lane lane(int kindId) {
        for (int n = 0; n < lanes.size(); n++) {
            if (lanes.get(n).port.kind().id == kindId) {
                return lanes.get(n);
            }
        }
        return null;
    }

    private OptionalLong sumKnown(Function<Port, OptionalLong> counter) {
        return lanes.stream()
                .flatMapToLong(lane -> counter.apply(lane.port).stream())
                .reduce(Long::sum);
    }

    private long sum(ToLongFunction<Lane> counter) {
        return lanes.stream().mapToLong(counter).sum();
    }
}
