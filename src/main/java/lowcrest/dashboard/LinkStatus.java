package lowcrest.dashboard;

import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import lowcrest.frame.LinkTiming;
import lowcrest.modem.Mode;
import lowcrest.station.watch.FrameSums;

/** Says whether the link works and, if it is down or poor, why. Every verdict rests on the last few seconds alone. */
final class LinkStatus {
    /** From the best to the worst. */
    enum Level {
        GOOD,
        /** This node cannot tell, or not yet. */
        UNKNOWN,
        POOR,
        DOWN
    }

    /** A few words for the badge, and a sentence for beside it. */
    record Verdict(Level level, String title, String why) {}

    /** Longer than a turn, and than an idle tunnel's pause between greetings. */
    private static final double SILENCE_S = 3;

    /** Under this only the lowest rates work. */
    private static final double WEAK_SNR_DB = 0;

    /** The share of frames that may be lost. An adaptive link lets first sendings fail on purpose, so those that are mended do not count. */
    private static final double MOST_LOST = 0.5;

    private static final int LEAST_FRAMES = 8;
    private static final double MUCH_CLIPPING = 0.002;
    private static final double MANY_BURSTS = 0.1;

    /** A Doppler shift of this share of the block rate spoils the channel's estimate between training blocks. */
    private static final double FAST_SHARE = 0.02;

    private static final Verdict GOOD = new Verdict(Level.GOOD, "Link up", "");

    private final Subject subject;
    private final boolean sends;
    private final boolean receives;
    private final double silenceS;

    // When each last happened, in the air's time; NaN for never.
    private double startedS = Double.NaN;
    private double heardS = Double.NaN;
    private double dataS = Double.NaN;
    private double goodS = Double.NaN;
    private double answeredS = Double.NaN;
    private double progressS = Double.NaN;

    private Verdict verdict = new Verdict(Level.UNKNOWN, "Starting", "");

    LinkStatus(Subject subject, boolean sends, boolean receives) {
        this.subject = subject;
        this.sends = sends;
        this.receives = receives;
        silenceS = LinkTiming.stretchedS(subject.profile, SILENCE_S);
    }

    Verdict verdict() {
        return verdict;
    }

    /** Takes the counts of the last ticks, after each one. */
    void add(List<Counts> recent) {
        Counts now = Interval.before(recent, 0);
        note(Interval.before(recent, 1), now);
        if (!sends && !receives) {
            verdict = new Verdict(Level.UNKNOWN, "Measuring", "");
        } else if (!Double.isNaN(startedS)) {
            Verdict inbound = receives ? asHeard(Interval.before(recent, Interval.BURST_TICKS), now) : GOOD;
            Verdict outbound = !receives || subject.isTwoWay() ? asAnswered(recent) : GOOD;
            Verdict worse = outbound.level.compareTo(inbound.level) > 0 ? outbound : inbound;
            verdict = new Verdict(worse.level, worse.title, subject.wording.apply(worse.why));
        }
    }

    private void note(Counts before, Counts now) {
        FrameSums heard = now.heard().since(before.heard());
        double atS = now.airS();
        if (Double.isNaN(startedS) && now.samplesHeard() + now.sent().samples() > 0) {
            startedS = atS;
        }
        // After a silence the first calls are no sign that data is missing.
        dataS = heard.frames() > 0 || !(atS - heardS < silenceS) ? atS : dataS;
        heardS = heard.frames() + heard.probes() > 0 ? atS : heardS;
        goodS = heard.frames() > heard.badFrames() ? atS : goodS;
        // A sender can be blamed for no progress only while it has an answer, and something to send.
        LongSupplier inFlight = subject.inFlight;
        boolean idle = inFlight == null ? now.sent().frames() == 0 : inFlight.getAsLong() == 0;
        boolean unanswered = !(atS - answeredS < silenceS);
        progressS = idle || unanswered || now.acknowledgedBytes() != before.acknowledgedBytes() ? atS : progressS;
        answeredS = now.fedBack().measured() > before.fedBack().measured() ? atS : answeredS;
    }

    private Verdict asHeard(Counts from, Counts now) {
        FrameSums heard = now.heard().since(from.heard());
        if (quietS(heardS, now) >= silenceS) {
            String cure = subject.medium == Subject.Medium.RECORDING
                    ? "Check the recording's `profile` and `rate`."
                    : !subject.isRadio()
                            ? "The signal is too weak, or the channel too hard."
                            : "Check that the far node runs, with the same `frequency` and `profile`; or raise its `tx-gain`.";
            return down("No frame has been heard for " + seconds(quietS(heardS, now)) + ". "
                    + faultOfReceiver(from, now).orElse(cure));
        } else if (Double.isNaN(heardS)) {
            return new Verdict(Level.UNKNOWN, "Listening", "No frame has been heard yet.");
        } else if (heard.frames() == 0 && quietS(dataS, now) >= silenceS) {
            return new Verdict(
                    Level.POOR,
                    "No data",
                    "Only calls are heard, at an SNR of " + Numbers.db(heard.snrDb())
                            + ". The sender hears no feedback, or has nothing to send.");
        } else if (heard.frames() >= LEAST_FRAMES
                && quietS(goodS, now) >= silenceS
                && heard.frames() == heard.badFrames()) {
            return down("Frames are heard, but none decodes. " + cause(from, now));
        } else if (Double.isNaN(goodS) || (heard.frames() == 0 && quietS(goodS, now) >= silenceS)) {
            return new Verdict(Level.UNKNOWN, "Connecting", "The far node is heard, but data has yet to arrive.");
        }
        // A page that has both ends also knows of the frames that were never found.
        long frames = sends && !subject.isTwoWay()
                ? Math.max(heard.frames(), now.sent().since(from.sent()).frames())
                : heard.frames();
        double lost = 1 - (double) (heard.frames() - heard.badFrames() + heard.mendedFrames()) / (double) frames;
        if (frames >= LEAST_FRAMES && lost > MOST_LOST) {
            return poor(Numbers.percent(lost) + " of the frames fail. " + cause(from, now));
        }
        return heard.snrDb() < WEAK_SNR_DB
                ? poor(weak("The SNR", heard.snrDb())
                        + faultOfReceiver(from, now).map(fault -> " " + fault).orElse(""))
                : GOOD;
    }

    /** The first cause that stands out, with its cure. */
    private String cause(Counts from, Counts now) {
        FrameSums heard = now.heard().since(from.heard());
        Optional<String> fault = faultOfReceiver(from, now);
        if (fault.isPresent()) {
            return fault.get();
        } else if (heard.burstShare() > MANY_BURSTS) {
            return "Bursts of interference hit " + Numbers.percent(heard.burstShare())
                    + " of the time; try another `frequency`.";
        } else if (heard.snrDb() >= WEAK_SNR_DB && heard.dopplerHz() * subject.profile.blockS() > FAST_SHARE) {
            return "The channel fades fast, with a Doppler shift of about " + Math.round(heard.dopplerHz()) + " Hz.";
        }
        return "The SNR of " + Numbers.db(heard.snrDb()) + " is too low for "
                + heard.commonestMode().map(Mode::toString).orElse("the mode") + ".";
    }

    private Optional<String> faultOfReceiver(Counts from, Counts now) {
        double clipped = (double) (now.clippedHeard() - from.clippedHeard())
                / (double) (now.samplesHeard() - from.samplesHeard());
        if (now.overruns() > from.overruns()) {
            return Optional.of("The receiver loses samples; lower `rate`, or free the processor.");
        }
        return clipped > MUCH_CLIPPING && subject.isRadio()
                ? Optional.of("The receiver clips; lower `rx-gain`, or add attenuation.")
                : Optional.empty();
    }

    private Verdict asAnswered(List<Counts> recent) {
        Counts now = Interval.before(recent, 0);
        // An experiment's sender has no goodput, and is answered only now and then.
        if (!subject.feedback || subject.goodput == null) {
            return new Verdict(Level.UNKNOWN, "Sending", "This node cannot tell what arrives.");
        } else if (quietS(answeredS, now) >= silenceS) {
            return down(
                    "No feedback has come for " + seconds(quietS(answeredS, now)) + ", so this node only calls. "
                            + (subject.isTwoWay()
                                    ? "The far node may not hear it; raise `tx-gain`."
                                    : "Check that the far node runs, with the same `frequency`, `profile` and `feedback`; or raise `tx-gain` at both ends."));
        } else if (Double.isNaN(answeredS)) {
            return new Verdict(Level.UNKNOWN, "Calling", "The far node has not answered yet.");
        }
        Counts lately = Interval.before(recent, Interval.BURST_TICKS);
        double snrDb = now.fedBack().since(lately.fedBack()).snrDb();
        String cause = now.underruns() > lately.underruns()
                ? " The transmitter runs out of samples; lower `rate`, or free the processor."
                : Double.isFinite(snrDb)
                        ? " Its SNR is " + Numbers.db(snrDb) + "; raise `tx-gain`, or allow a more robust mode."
                        : "";
        Counts from = Interval.before(recent, Interval.MOST_TICKS);
        FrameSums sent = now.sent().since(from.sent());
        if (now.airS() - progressS >= silenceS && sent.frames() > 0) {
            return down("The far node answers, but has acknowledged nothing for " + seconds(now.airS() - progressS)
                    + "." + cause);
        }
        // A turn is acknowledged only at its end, so the share needs several turns. A tunnel's greetings never are.
        double lost = 1 - (double) (now.acknowledgedBytes() - from.acknowledgedBytes()) / (double) sent.payloadBytes();
        if (!subject.isTwoWay() && from.sent().frames() > 0 && sent.frames() >= LEAST_FRAMES && lost > MOST_LOST) {
            return poor("The far node fails to get " + Numbers.percent(lost) + " of what is sent." + cause);
        }
        return snrDb < WEAK_SNR_DB ? poor(weak("The far node's SNR", snrDb)) : GOOD;
    }

    /** The time since something last happened or, if it never has, since the node started. */
    private double quietS(double lastS, Counts now) {
        return now.airS() - (Double.isNaN(lastS) ? startedS : lastS);
    }

    private static String weak(String whose, double snrDb) {
        return whose + " is " + Numbers.db(snrDb) + ", so only the slowest modes get through.";
    }

    private static String seconds(double timeS) {
        return Math.round(timeS) + " s";
    }

    private static Verdict down(String why) {
        return new Verdict(Level.DOWN, "Link down", why);
    }

    private static Verdict poor(String why) {
        return new Verdict(Level.POOR, "Link poor", why);
    }
}
