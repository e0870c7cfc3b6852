package lowcrest.station;

import java.security.SecureRandom;
import java.util.Optional;
import lowcrest.dsp.Loss;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.link.auth.Key;
import lowcrest.link.mac.Mac;
import lowcrest.link.manners.ChannelMonitor;
import lowcrest.link.manners.Contention;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.Herald;
import lowcrest.link.manners.Manners;
import lowcrest.link.manners.PoliteMac;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.Tuning;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** One radio's manners for a whole run: the rules, and what they need of that radio. */
public final class Conduct {
    /** A resampler is flat this far from the centre, as a share of its lower rate; and a radio's filter, as a share of its width. */
    private static final double FLAT_OF_RATE = 0.35;

    private static final double FLAT_OF_FILTER = 0.4;

    private final Profile profile;
    private final @Nullable Key key;
    private final boolean realTime;
    private final Etiquette rules;
    private final @Nullable Herald herald;
    private final @Nullable ChannelMonitor monitor;
    private final long originNs = System.nanoTime();

    /**
     * Refuses manners that cannot be kept on this radio, or with this drive.
     *
     * @param drive that of the node's own frames
     */
    public Conduct(Manners manners, Profile profile, DriveSettings drive, @Nullable Key key, Radio radio) {
        this.profile = profile;
        this.key = key;
        realTime = radio.isRealTime();
        if (!realTime && (manners.duty().isPresent() || manners.listening().isPresent())) {
            throw new BadInput(
                    "`duty-cycle` and `listen-before-talk` need a real-time radio; lowcrest cannot switch off "
                            + radio.name());
        }
        double leadInS = manners.isEmpty() ? 0 : radio.leadInS();
        herald = manners.callSign().isPresent() || manners.duty().isPresent()
                ? new Herald(profile, drive, manners.callSign(), key)
                : null;
        Manners.Listening listening = manners.listening().orElse(null);
        monitor = listening == null ? null : newMonitor(profile, listening.marginDb(), radio);
        rules = new Etiquette(
                manners,
                profile.sampleRateHz(),
                herald == null ? new Etiquette.Lengths(0, 0, 0, leadInS) : herald.lengths(leadInS),
                listening == null || monitor == null
                        ? null
                        : new Contention(profile, listening, leadInS, monitor, new SecureRandom().nextLong()));
    }

    /** That of a node with no manners of its own, which still waits for a far node that has some. */
    public static Conduct none(Profile profile, Radio radio) {
        return new Conduct(Manners.NONE, profile, DriveSettings.LINEAR, null, radio);
    }

    /** Returns how the manners were kept, if there were any. Ask once the run is over. */
    public Optional<Etiquette.Tally> tally() {
        return Optional.of(rules.tally()).filter(tally -> !tally.manners().isEmpty());
    }

    /** Returns a protocol, held to the rules, whose time starts now. */
    PoliteMac around(Mac mac, boolean endsRun) {
        long origin = realTime ? profile.samples((System.nanoTime() - originNs) * 1e-9) : 0;
        return new PoliteMac(profile, mac, rules, herald, key, origin, endsRun);
    }

    /** Returns what takes the samples that are heard: this tap, and the monitor if there is one. Null if neither does. */
    @Nullable
    SampleSink tapped(@Nullable SampleSink tap) {
        ChannelMonitor own = monitor;
        if (own == null || tap == null) {
            return own == null ? tap : own;
        }
        return new SampleSink() {
            @Override
            public void accept(Samples samples, int count) {
                own.accept(samples, count);
                tap.accept(samples, count);
            }

            @Override
            public void gap(long lostSamples, Loss loss) {
                own.gap(lostSamples, loss);
                tap.gap(lostSamples, loss);
            }
        };
    }

    private static ChannelMonitor newMonitor(Profile profile, double marginDb, Radio radio) {
        Tuning tuning = radio.receiveTuning().orElse(null);
        double offsetHz = radio.tuningOffsetHz();
        double flatHz = tuning == null
                ? 0
                : Math.min(
                        FLAT_OF_RATE * tuning.rateHz(),
                        tuning.filterHz() > 0 ? FLAT_OF_FILTER * tuning.filterHz() : tuning.rateHz());
        double passedHz = Math.min(flatHz - Math.abs(offsetHz), FLAT_OF_RATE * profile.sampleRateHz());
        return new ChannelMonitor(profile, marginDb, passedHz, offsetHz, radio::automaticGainDb);
    }
}
