package lowcrest.station;

import java.util.concurrent.locks.LockSupport;
import lowcrest.dsp.SampleSink;
import lowcrest.link.Step;
import lowcrest.link.mac.Duplex;
import lowcrest.link.mac.TurnSettings;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.WarmUp;
import lowcrest.transport.tunnel.Tunnel;
import org.jspecify.annotations.Nullable;

/** One end of a tunnel on a real-time radio. It runs until it is stopped, or its peer has been silent for too long. */
public final class TunnelNode {
    /**
     * A run.
     *
     * @param failure what ended it, unless that was {@link #stop} or the timeout
     */
    public record Result(
            TransmitNode.Result sent,
            ReceiveCounters heard,
            boolean timedOut,
            @Nullable RuntimeException failure,
            double durationS,
            long turns,
            long retries,
            long peers) {}

    /** How it stands with the far node. */
    public enum State {
        STARTING,
        CALLING,
        CONNECTED
    }

    private static final long WARM_UP_POLL_NS = 50_000_000;

    private final TransmitNode node;
    private final Radio radio;
    private final Tunnel tunnel;
    private final Breaker breaker = new Breaker();
    private final Station station;
    private volatile @Nullable Duplex duplex;

    public TunnelNode(TransmitNode node, Radio radio, Tunnel tunnel, Threading threading) {
        this.node = node;
        this.radio = radio;
        this.tunnel = tunnel;
        station = node.newStation(radio, threading, breaker);
    }

    /** Returns how it stands now. Any thread may ask for this, {@link #peers} and {@link #refusedVersion}. */
    public State state() {
        Duplex mac = duplex;
        return mac == null ? State.STARTING : mac.wasCalling() ? State.CALLING : State.CONNECTED;
    }

    /** Returns how many far nodes there have been. */
    public long peers() {
        Duplex mac = duplex;
        return mac == null ? 0 : mac.pairs();
    }

    /** See {@link Duplex#refusedVersion}. */
    public int refusedVersion() {
        Duplex mac = duplex;
        return mac == null ? 0 : mac.refusedVersion();
    }

    /** Turns the transmitter off and ends the run. Any thread may call it. */
    public void stop() {
        station.stop();
        radio.halt();
    }

    /** Ends the run once the call sign that it owes has gone out. Any thread may call it. */
    public void signOff() {
        if (duplex == null) {
            stop();
        } else {
            station.finish();
        }
    }

    /**
     * Warms up, while the ports' datagrams queue, and then runs.
     *
     * @param seed see {@link Duplex}
     */
    public Result run(TurnSettings turns, long seed) {
        tunnel.start(station::wake, breaker::trip);
        warmUp();
        Duplex mac = new Duplex(
                node.settings,
                turns.withLeadIn(radio.leadInS()),
                tunnel,
                (source, feedback) -> node.newSender(source, feedback, /* seed= */ 0),
                seed);
        RuntimeException failure = null;
        Step last = Step.FINISHED;
        try {
            if (!station.isStopped()) {
                duplex = mac;
                last = station.run(mac, node.chain(), SampleSink.NONE);
            }
        } catch (RuntimeException e) {
            failure = station.isStopped() ? null : e;
        }
        radio.halt();
        double durationS = duplex == null ? 0 : station.elapsedS();
        tunnel.flush();
        return new Result(
                node.result(Step.FINISHED, mac.sender(), durationS, null),
                station.heard(),
                last == Step.TIMED_OUT,
                failure,
                durationS,
                mac.turns(),
                mac.retries(),
                mac.pairs());
    }

    /** Warms up on a thread of its own, so that a stop need not wait for it. */
    private void warmUp() {
        Thread warming = breaker.newThread(
                "lowcrest-warm-up",
                () -> WarmUp.sender(node.settings, node.drive, /* hasFeedback= */ true, /* listens= */ true));
        warming.setDaemon(true);
        warming.start();
        while (warming.isAlive() && !station.isStopped()) {
            LockSupport.parkNanos(this, WARM_UP_POLL_NS);
        }
        breaker.check();
        if (!station.isStopped()) {
            node.keepToRealTime();
        }
    }
}
