package lowcrest.station;

import java.util.concurrent.locks.LockSupport;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Seeds;
import lowcrest.link.DatagramSink;
import lowcrest.link.DatagramSource;
import lowcrest.link.FeedbackSource;
import lowcrest.link.LinkSettings;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;

/**
 * A simulated link that sends random datagrams at the pace of the wall clock, until it is stopped. The air can be changed as it runs,
 * and the transmitter learns of that only from feedback. A machine that is too slow makes the air's time pass more slowly.
 */
public final class PacedLink {
    private static final int DATAGRAM_BYTES = 1024;
    /** Time lost beyond this is not made up for. */
    private static final long MOST_LAG_NS = 200_000_000;

    private final Profile profile;
    private final SimulatedLink link;
    private final DatagramSource source;
    private volatile boolean stopped;
    private long originNs;
    private long earlierSamples;

    /** Calibrates every drive that the link may use, which can take seconds and may refuse the settings. */
    public PacedLink(LinkSettings settings, DriveSettings drive, TrueAmplifier truth, AirSettings air, long seed) {
        profile = settings.profile();

        link = new SimulatedLink(settings, drive, truth, air, SimulatedLink.WayBack.USUAL, seed, frame -> {});
        byte[] data = new byte[DATAGRAM_BYTES];
        Seeds.random(seed, "datagram").nextBytes(data);
        source = new DatagramSource() {
            @Override
            public int next(byte[] buffer, int at) {
                System.arraycopy(data, 0, buffer, at, data.length);
                return data.length;
            }

            @Override
            public boolean ended() {
                return false;
            }
        };
        link.transmitter().calibrate(source);
    }

    /** Any thread may call it; see {@link Air#change}. */
    public void changeAir(AirSettings air) {
        link.radio.changeAir(air);
    }

    /** Before the run: takes over the true amplifier of a link that has ended, as far as that has drifted. */
    public void succeed(PacedLink earlier) {
        earlierSamples = earlier.earlierSamples + earlier.link.transmitter().samples();
        link.radio.ageAmplifier(earlierSamples);
    }

    /** Runs once, until {@link #stop} or the link's timeout. */
    public void run(DatagramSink sink, Threading threading) {
        originNs = System.nanoTime();
        link.run(source, sink, () -> false, SampleSink.NONE, this::paced, threading);
    }

    /** Any thread may call it. */
    public void stop() {
        stopped = true;
    }

    /** The sender looks for feedback before each step, so that is where it is held back. */
    private FeedbackSource paced(FeedbackSource feedback) {
        return (nowSamples, message) -> {
            if (stopped) {
                link.transmitter().stop();
            }
            long earlyNs = originNs + profile.nanos(nowSamples) - System.nanoTime();
            if (earlyNs > 0) {
                LockSupport.parkNanos(earlyNs);
            } else if (-earlyNs > MOST_LAG_NS) {
                originNs += -earlyNs - MOST_LAG_NS;
            }
            return feedback.poll(nowSamples, message);
        };
    }
}
