package lowcrest.station;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.Log;
import lowcrest.link.FrameSink;
import lowcrest.link.Step;
import lowcrest.link.mac.Mac;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.PoliteMac;
import lowcrest.modem.OutgoingFrame;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.station.warmup.WarmUp;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Runs a {@link Mac} on a radio. This is the one send loop: links, replies, tunnels, measurements and sweeps all pass
 * through it, and so through its {@link Conduct}.
 *
 * <p>The protocol is called on one thread only, the caller's. That thread never waits for a ring without also handing over the frames
 * that have been heard, so the protocol needs no lock. On a real-time radio the time is the wall clock's. On any other it is the
 * number of samples sent, and waiting means sending silence.
 */
public final class Station {
    private static final Logger LOG = Log.of(Station.class);

    /** A failure on another thread wakes nobody, so a waiting station looks up this often. */
    private static final long LONGEST_PARK_NS = 50_000_000;

    private static final long DRAIN_PARK_NS = 1_000_000;

    // The rings on either side of the protocol work with these too.
    final Profile profile;
    final Radio radio;
    final Threading threading;
    final Breaker breaker;
    final AtomicLong samplesSent = new AtomicLong();

    private final ReceiveCounters heard = new ReceiveCounters();
    private Conduct conduct;
    private boolean endsRun = true;
    private @Nullable PoliteMac polite;
    private @Nullable ReceiveNode listener;
    private String loggedState = "";
    private long originNs = System.nanoTime();
    private volatile @Nullable Thread runner;
    private volatile boolean waiting;
    private volatile boolean stopped;
    private volatile boolean finishing;

    public Station(Profile profile, Radio radio, Threading threading, Breaker breaker) {
        this.profile = profile;
        this.radio = radio;
        this.threading = threading;
        this.breaker = breaker;
        conduct = Conduct.none(profile, radio);
    }

    /**
     * Before the run: holds all that it sends to these manners.
     *
     * @param last false if another station goes on with them once this one has finished
     */
    public Station keeping(Conduct manners, boolean last) {
        conduct = manners;
        endsRun = last;
        return this;
    }

    /** Returns how its manners were kept, if it has any. */
    Optional<Etiquette.Tally> manners() {
        return conduct.tally();
    }

    /** Returns what it has heard so far. Any thread may ask. */
    public ReceiveCounters heard() {
        return heard;
    }

    /** Returns the samples that it has sent so far: frames and, on sample time, the silence between them. Any thread may ask. */
    public long samplesSent() {
        return samplesSent.get();
    }

    /** Returns the wall-clock time since the run began. */
    double elapsedS() {
        return (System.nanoTime() - originNs) * 1e-9;
    }

    /** Ends the run after what has been framed already. Any thread may call it, even before the run. */
    public void stop() {
        stopped = true;
        LockSupport.unpark(runner);
    }

    /** As {@link #stop}, but a call sign that is owed goes out first. */
    void finish() {
        finishing = true;
        LockSupport.unpark(runner);
    }

    boolean isStopped() {
        return stopped;
    }

    /** Has a waiting protocol asked again at once, as when a datagram has arrived. Any thread may call it. */
    void wake() {
        if (waiting) {
            waiting = false;
            LockSupport.unpark(runner);
        }
    }

    /** Runs a protocol that only transmits, and returns how it ended. */
    public Step run(Mac mac, Chain chain) {
        return run(mac, chain, null);
    }

    /**
     * Runs a protocol until it ends or is stopped, which counts as {@link Step#FINISHED}. Any failure turns the transmitter off.
     *
     * @param chain null for a protocol that never transmits
     * @param tap borrows every sample heard; null for a protocol that needs to hear nothing
     */
    public Step run(Mac mac, @Nullable Chain chain, @Nullable SampleSink tap) {
        runner = Thread.currentThread();
        FrameSink toMac =
                (frame, streamSample) -> Objects.requireNonNull(polite).accept(frame, streamSample, clock());
        SampleSink taps = conduct.tapped(tap);
        try (TransmitRing out = chain == null ? null : new TransmitRing(this, chain);
                ReceiveNode in = taps == null
                        ? null
                        : new ReceiveNode(
                                this,
                                toMac,
                                taps,
                                frame -> radio.noteFrame(frame.channel.meanGain() + frame.channel.meanNoise()),
                                runner,
                                mac.hearsData())) {
            listener = in;
            try {
                Step last = loop(mac, start(mac, out), out);
                finishListening();
                log(mac, last.name().toLowerCase(Locale.ROOT));
                return last;
            } catch (RuntimeException | Error e) {
                breaker.trip(e);
                radio.halt();
                if (in != null) {
                    radio.stopReceiving();
                }
                throw e;
            }
        }
    }

    private PoliteMac start(Mac mac, @Nullable TransmitRing out) {
        if (out != null) {
            out.start();
        }
        if (radio.isRealTime() && !threading.isInline()) {
            WarmUp.collectGarbage();
        }
        originNs = System.nanoTime();
        PoliteMac held = conduct.around(mac, endsRun);
        polite = held;
        if (listener != null) {
            listener.start();
        }
        return held;
    }

    private Step loop(Mac protocol, PoliteMac mac, @Nullable TransmitRing out) {
        OutgoingFrame unused = out == null ? new OutgoingFrame(profile, new Samples(0)) : null;
        long sentUntil = 0;
        while (true) {
            breaker.check();
            if (deliverOne()) {
                continue;
            } else if (out != null && !out.hasRoom()) {
                LockSupport.parkNanos(this, LONGEST_PARK_NS);
                continue;
            } else if (stopped) {
                endBurst(out);
                return Step.FINISHED;
            }
            waiting = true;
            long now = Math.max(sentUntil, clock());
            if (finishing) {
                mac.finish(now);
            }
            Step step = mac.next(now, out == null ? Objects.requireNonNull(unused) : out.frame());
            log(protocol, mac.state());
            if (step == Step.WAIT && radio.isRealTime()) {
                LockSupport.parkNanos(
                        this, profile.nanos(Math.min(mac.dueAt() - now, profile.samples(LONGEST_PARK_NS * 1e-9))));
                continue;
            }
            waiting = false;
            switch (step) {
                case SEND, SILENCE, WAIT -> {
                    TransmitRing ring = Objects.requireNonNull(out, "this station has no transmit chain");
                    sentUntil =
                            now + (step == Step.SEND ? ring.send() : ring.silence(Math.toIntExact(mac.dueAt() - now)));
                }
                case SEND_SHAPED ->
                    sentUntil = now + Objects.requireNonNull(out).sendShaped(mac.samples(), mac.sampleCount());
                case END_BURST -> endBurst(out);
                case FINISHED, REFUSED, TIMED_OUT -> {
                    return step;
                }
            }
        }
    }

    /** Returns once everything has gone out and the transmitter is off. */
    private void endBurst(@Nullable TransmitRing out) {
        if (out != null) {
            out.endTransmission();
            while (!out.isDrained()) {
                deliverOrPark(LONGEST_PARK_NS);
            }
            breaker.check();
        }
    }

    /** Stops the radio, and gives the protocol the frames that are still on their way. */
    private void finishListening() {
        if (listener != null) {
            radio.stopReceiving();
            while (!listener.isDrained()) {
                deliverOrPark(DRAIN_PARK_NS);
            }
            breaker.check();
        }
    }

    private void deliverOrPark(long parkNs) {
        breaker.check();
        if (!deliverOne()) {
            LockSupport.parkNanos(this, parkNs);
        }
    }

    private boolean deliverOne() {
        return listener != null && listener.deliverOne();
    }

    /** Logs a change of state. The many short runs of a sweep are left out. */
    private void log(Mac mac, String state) {
        if (!state.equals(loggedState) && !threading.isInline()) {
            loggedState = state;
            LOG.debug("{} on {}: {}", mac.getClass().getSimpleName(), radio.name(), state);
        }
    }

    private long clock() {
        return radio.isRealTime() ? profile.samples(elapsedS()) : 0;
    }
}
