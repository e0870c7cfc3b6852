package lowcrest.station;

import java.security.SecureRandom;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import lowcrest.dsp.SampleSink;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.link.LinkSettings;
import lowcrest.link.auth.Key;
import lowcrest.link.mac.Replier;
import lowcrest.link.mac.Replies;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.Manners;
import lowcrest.modem.ReceivedFrame;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.station.ring.Breaker;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.transport.file.FileReceiver;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The node that receives a link's datagrams, from a radio or a recording, and answers with feedback. It runs once. */
public final class ReceivingNode {

    private final OptionalInt linkId;
    private final @Nullable Key key;
    private final double timeoutS;

    private final Station station;

    /**
     * A node that has yet to start its radio.
     *
     * @param linkId the only link that it hears; if empty, the first
     * @param timeoutS how long a real-time radio may hear nothing
     */
    public ReceivingNode(
            Profile profile,
            Radio radio,
            OptionalInt linkId,
            @Nullable Key key,
            double timeoutS,
            Threading threading,
            Breaker breaker) {
        LinkSettings.checkTimeout(timeoutS);

        this.linkId = linkId;
        this.key = key;
        this.timeoutS = timeoutS;
        station = new Station(
                profile, radio, threading.watchedBy(threading.watch().receivingEnd()), breaker);
    }

    /** Returns what it has heard so far. Any thread may ask. */
    public ReceiveCounters heard() {
        return station.heard();
    }

    /** Ends a run on a real-time radio as soon as it can, after a call sign that it owes. Any thread may call it. */
    public void stop() {
        station.finish();
    }

    /** Before the run: holds its replies, which have this drive, to these manners. */
    public void keep(Manners manners, DriveSettings drive) {
        station.keeping(new Conduct(manners, station.profile, drive, key, station.radio), /* last= */ true);
    }

    /** Returns how its manners were kept, if it has any. */
    public Optional<Etiquette.Tally> manners() {
        return station.manners();
    }

    /**
     * Receives from a real-time radio until the transfer is over or the timeout. The chains must be {@linkplain WarmUp warm}.
     *
     * @param wired where feedback goes, unless it goes over the {@code air}
     * @param tap borrows every sample heard
     * @return the time from the first frame heard to the one that delivered the file; NaN if none did
     */
    public double listen(FileReceiver file, FeedbackSink wired, Replier.@Nullable OverAir air, SampleSink tap) {
        BooleanSupplier over = () -> file.status() != FileReceiver.Status.INCOMPLETE;
        double leadInS = air == null ? 0 : station.radio.leadInS();
        Replier mac =
                new Replier(station.profile, feedback -> newLink(file, feedback), over, timeoutS, wired, air, leadInS);
        Replies replies = air == null ? null : air.replies();
        station.run(mac, replies == null ? null : Chain.of(replies::newFrame, replies.chain(), replies::count), tap);
        return file.status() == FileReceiver.Status.DELIVERED ? mac.airTimeS() : Double.NaN;
    }

    /**
     * Receives all of a stream that waits for its reader, such as a recording or a pipe.
     *
     * @param observer borrows each frame of this link
     */
    public void read(FileReceiver file, FeedbackSink wired, SampleSink tap, Consumer<ReceivedFrame> observer) {
        try (ReceiveNode rings = new ReceiveNode(station, newLink(file, wired), tap, observer, null)) {
            rings.start();
            rings.awaitEnd();
        }
    }

    private LinkReceiver newLink(FileReceiver file, FeedbackSink feedback) {
        return new LinkReceiver(station.profile, file, feedback, linkId, key, new SecureRandom().nextLong());
    }
}
