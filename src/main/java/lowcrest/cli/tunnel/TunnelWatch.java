package lowcrest.cli.tunnel;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import lowcrest.cli.job.Exit;
import lowcrest.station.TunnelNode;
import lowcrest.transport.tunnel.Tunnel;

/** Says on stderr when a tunnel's peer comes, goes or is refused, and when it first drops a datagram for each cause. */
final class TunnelWatch {
    private static final long PERIOD_NS = 100_000_000;

    /** The operating system's count of drops is read from a file, so only once in this many periods. */
    private static final int SYSTEM_PERIODS = 10;

    private final TunnelNode node;
    private final Tunnel tunnel;
    private final String ends;
    private final PrintWriter err;

    private final Set<String> warned = new HashSet<>();
    private TunnelNode.State state = TunnelNode.State.STARTING;
    private long peers;
    private volatile boolean done;

    /** @param ends the local ports, in words */
    TunnelWatch(TunnelNode node, Tunnel tunnel, String ends, PrintWriter err) {
        this.node = node;
        this.tunnel = tunnel;
        this.ends = ends;
        this.err = err;
    }

    /** For a progress line. */
    String progress() {
        Tunnel.Counts counts = tunnel.counts();
        return node.state().name().toLowerCase(Locale.ROOT) + ": " + counts.acknowledged() + " of " + counts.taken()
                + " sent, " + counts.delivered() + " received, "
                + (counts.queueFull() + counts.undeliverable() + counts.abandoned()) + " dropped";
    }

    /** Watches on a thread of its own for as long as the node runs. */
    TunnelNode.Result during(Supplier<TunnelNode.Result> run) {
        CompletableFuture<Void> watching =
                CompletableFuture.runAsync(this::watch, task -> new Thread(task, "lowcrest-watch").start());
        try {
            return run.get();
        } finally {
            done = true;
            watching.join();
        }
    }

    private void watch() {
        Tunnel.SystemDrops system = tunnel.systemDrops();
        for (long period = 1; !done; period++) {
            tellState();
            Tunnel.Counts counts = tunnel.counts();
            system = period % SYSTEM_PERIODS == 0 ? tunnel.systemDrops() : system;
            for (TunnelReport.Drop drop : TunnelReport.Drop.values()) {
                if (drop.count(counts, system).orElse(0) > 0) {
                    warnOnce("datagrams are being dropped: " + drop.explanation);
                }
            }
            if (tunnel.displacedClients() > 0) {
                warnOnce("clients are being displaced: " + TunnelReport.DISPLACEMENT);
            }
            int refusedVersion = node.refusedVersion();
            if (refusedVersion != 0) {
                warnOnce(TunnelReport.mismatch(refusedVersion));
            }
            LockSupport.parkNanos(PERIOD_NS);
        }
    }

    private void tellState() {
        TunnelNode.State now = node.state();
        long peersNow = node.peers();
        if (now == TunnelNode.State.CONNECTED && (now != state || peersNow != peers)) {
            say(
                    peers == 0
                            ? "connected, on " + ends
                            : peersNow == peers ? "connected again" : "connected to a far node that has started anew");
            peers = peersNow;
        } else if (now != state) {
            say(state == TunnelNode.State.STARTING ? "calling the far node" : "the far node has stopped answering");
        }
        state = now;
    }

    private void warnOnce(String message) {
        if (warned.add(message)) {
            say("warning: " + message);
        }
    }

    /** On a terminal it takes the progress line's place. */
    private void say(String message) {
        err.print(Boolean.getBoolean("lowcrest.terminal") ? "\r\u001b[K" : "");
        Exit.say(message, err);
    }
}
