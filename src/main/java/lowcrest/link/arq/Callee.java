package lowcrest.link.arq;

import java.io.UncheckedIOException;
import java.util.SplittableRandom;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Seeds;
import lowcrest.frame.LinkTiming;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;
import lowcrest.modem.ReceivedFrame;
import lowcrest.waveform.Profile;

/** The receiver's side of a session: decides whose datagrams reach the sink. See {@link Caller}. */
public final class Callee implements Records.Reader {
    /** A session heard this lately is not given up for another, which a late call or a second sender would ask for. */
    private static final double HOLD_S = 1;

    private final SessionSink sink;
    private final ReceiveWindow window;
    private final boolean answers;
    private final long holdSamples;
    private final SplittableRandom random;
    /** The sender's name, and this end's; 0 before the first call. */
    private int session;

    private int name;
    private long heldUntil;
    private long now;

    /** @param answers false for a receiver with no way back, which only overhears a session */
    public Callee(Profile profile, SessionSink sink, ReceiveWindow window, boolean answers, long seed) {
        this.sink = sink;
        this.window = window;
        this.answers = answers;
        holdSamples = answers ? LinkTiming.samples(profile, HOLD_S) : 0;
        random = Seeds.random(seed, "receivers");
    }

    /** Draws a name before the first call, which reports then give as a challenge. */
    public void drawName() {
        name = Caller.freshName(random);
    }

    public int name() {
        return name;
    }

    /** Takes a frame whose payload is good; false if it is another link's. */
    public boolean read(ReceivedFrame frame, long nowSamples) {
        now = nowSamples;

        try {
            boolean taken = Records.read(frame.payload, frame.header.payloadBytes, this);
            if (taken) {
                sink.flush();
            }
            return taken;
        } catch (UncheckedIOException e) {
            if (!answers) {
                throw e;
            }
            return true; // the sink remembers its failure, and its notes tell the sender
        }
    }

    /** Adds the session to a feedback message whose map is set. */
    public void describe(Feedback fedBack) {
        fedBack.session = session;
        fedBack.receiver = name;
        fedBack.noteBytes = session == 0 ? 0 : sink.describe(fedBack.note, fedBack.note.length - fedBack.mapBytes);
    }

    @Override
    public boolean take(int type, int number, byte[] data, int at, int length) {
        if (type == Records.DATAGRAM || length <= SessionSource.NAME_BYTES) {
            return false;
        }
        int sender = (int) BigEndian.read(data, at, SessionSource.NAME_BYTES);
        int from = at + SessionSource.NAME_BYTES;
        int bytes = length - SessionSource.NAME_BYTES;
        if (type == Records.CALL) {
            return takeCall(sender, data, from, bytes);
        } else if (type == Records.IN_SESSION && session != 0 && sender == session) {
            heldUntil = now + holdSamples;
            if (!answers) {
                sink.accept(number, data, from, bytes);
            } else if (window.awaits(number) && sink.offer(number, data, from, bytes)) {
                window.add(number);
            }
            return true;
        }
        return (type == Records.ONE_WAY || !answers) && takeUncalled(type, sender, number, data, from, bytes);
    }

    private boolean takeUncalled(int type, int sender, int number, byte[] data, int at, int length) {
        boolean taken = sink.takesUncalled(sender, type == Records.ONE_WAY);
        if (taken) {
            sink.accept(number, data, at, length);
        }
        return taken;
    }

    private boolean takeCall(int sender, byte[] data, int at, int length) {
        if (sender == 0 || (sender != session && now < heldUntil) || !sink.takesCall(data, at, length)) {
            return false;
        } else if (sender != session) {
            session = sender;
            name = Caller.freshName(random);
            window.clear();
        }
        heldUntil = now + holdSamples;
        return true;
    }
}
