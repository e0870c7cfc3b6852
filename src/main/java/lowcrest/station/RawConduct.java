package lowcrest.station;

import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.Manners;
import lowcrest.link.manners.Morse;
import lowcrest.radio.Radio;

/**
 * One radio's manners while it sends samples that are not frames. Those cannot be cut or announced, so each stretch of them waits until
 * all of it may go, and the call sign is only in Morse. The radio's sending thread calls it, and is held up.
 */
public final class RawConduct {
    private static final long POLL_NS = 5_000_000;

    /** A tone this strong still fits the converter after a resampler. */
    private static final double MOST_MORSE_POWER = 0.5;

    private final Manners manners;
    private final Radio radio;
    private final double rateHz;
    private final int tonePeriod;
    private final Etiquette rules;
    private final long originNs = System.nanoTime();
    private long sentUntil;
    private double power;

    /**
     * Refuses manners that stretches of this length cannot keep. It cannot listen first.
     *
     * @param tonePeriod the samples in one cycle of the Morse tone
     */
    public RawConduct(Manners manners, Radio radio, double rateHz, int tonePeriod, double longestS) {
        this.manners = manners;
        this.radio = radio;
        this.rateHz = rateHz;
        this.tonePeriod = tonePeriod;
        if (manners.listening().isPresent()) {
            throw new IllegalArgumentException("raw samples are sent without listening");
        } else if (manners.callSign().isPresent() && longestS > Etiquette.LONGEST_IDENTIFIED_S) {
            throw new BadInput(
                    "`callsign` is due every ten minutes, and samples that last over eight cannot be cut for it; send them in parts");
        }
        double morseS = manners.callSign().isPresent() ? morse().samples() / rateHz : 0;
        rules = new Etiquette(manners, rateHz, new Etiquette.Lengths(longestS, morseS, 0, radio.leadInS()), null);
    }

    /** Returns what sends a loop of this length and mean power, and clears each pass before it starts. */
    public SampleSink looping(long passSamples, double meanPower) {
        long[] sent = {0};
        return (samples, count) -> {
            if (sent[0] % passSamples == 0) {
                clear(passSamples, meanPower);
            }
            sent[0] += count;
            transmit(samples, count);
        };
    }

    /** Returns once so many samples may follow. Any Morse goes at their mean power. */
    public void clear(long samples, double meanPower) {
        power = meanPower;
        for (boolean done = false; !done; ) {
            done = follow(rules.ask(now(), samples, Etiquette.Claim.UNASKED));
        }
    }

    /** Sends the next of the samples that have been cleared. */
    public void transmit(Samples samples, int count) {
        sentUntil = now() + count;
        radio.transmit(samples, count);
    }

    /** Turns the transmitter off once all has gone out. */
    public void endBurst() {
        long end = now();
        radio.endTransmission();
        rules.unkeyed(end, now());
    }

    /** Sends the last call sign, if one is owed, and turns the transmitter off. */
    public void signOff() {
        for (boolean done = false; !done; ) {
            done = follow(rules.signOff(now()));
        }
    }

    /** Returns how the manners were kept, if there were any. */
    public Optional<Etiquette.Tally> tally() {
        return Optional.of(rules.tally()).filter(tally -> !manners.isEmpty());
    }

    /** Returns true if there is nothing to do but go on. */
    private boolean follow(Etiquette.Verdict verdict) {
        switch (verdict) {
            case IDENTIFY -> morse().pieces().forEach(piece -> transmit(piece.samples(), piece.count()));
            case UNKEY -> endBurst();
            case WAIT, ANNOUNCE_REST -> LockSupport.parkNanos(this, POLL_NS);
            case GO -> {}
        }
        return verdict == Etiquette.Verdict.GO;
    }

    private Morse morse() {
        return Morse.atPower(manners.callSign().orElseThrow(), rateHz, tonePeriod, Math.min(power, MOST_MORSE_POWER));
    }

    private long now() {
        return Math.max(sentUntil, Math.round((System.nanoTime() - originNs) * 1e-9 * rateHz));
    }
}
