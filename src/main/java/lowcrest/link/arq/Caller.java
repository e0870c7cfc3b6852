package lowcrest.link.arq;

import java.util.SplittableRandom;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Seeds;
import lowcrest.link.DatagramSource;
import lowcrest.link.wire.Feedback;
import lowcrest.link.wire.Records;

/**
 * The sender's side of a session: one numbering of datagrams, between one run of a sender and one run of a receiver. Each end
 * has a random name, so that neither an earlier run nor another link with the same id passes for the other end.
 */
public final class Caller implements DatagramSource {
    private final SessionSource source;
    private final SplittableRandom random;
    private final byte[] call = new byte[MAX_BYTES];
    private int name;
    /** The receiver's name; 0 until one has answered. */
    private int peer;

    /** The name in the last report of a receiver that is not in the session. */
    private int challenge;

    private int questions;
    private long lastCallFrame = -1;
    private long lastHeard = -1;
    private boolean hasNewQuestion;
    private boolean invited;

    /** Until {@link #restart} it is a link with no feedback, whose name is that of the contents. */
    public Caller(SessionSource source, long seed) {
        this.source = source;
        name = source.name();
        random = Seeds.random(seed + name, "sessions");
    }

    static int freshName(SplittableRandom random) {
        return (int) random.nextLong(1, 1L << 32);
    }

    public void restart() {
        name = freshName(random);
        peer = 0;
        questions = 0;
        hasNewQuestion = true;
        source.restart();
    }

    public SessionSource.Stage stage() {
        return source.stage();
    }

    public int name() {
        return name;
    }

    /** The receiver's name or, until one has answered the call, that of the last receiver that was heard. */
    public int addressee() {
        return peer == 0 ? challenge : peer;
    }

    public void noteChallenge(int receiver) {
        challenge = receiver;
    }

    public boolean hasPeer() {
        return peer != 0;
    }

    /** Whether the feedback message is from this session's receiver, or from the first to answer. */
    public boolean owns(Feedback fedBack) {
        return fedBack.session == name && fedBack.receiver != 0 && (peer == 0 || fedBack.receiver == peer);
    }

    /** Takes a feedback message that it {@link #owns}. Returns whether that brought a further part of a long answer. */
    public boolean hear(Feedback fedBack) {
        peer = fedBack.receiver;
        boolean answered = source.hear(fedBack.note, fedBack.noteBytes);
        hasNewQuestion |= answered;
        return answered && questions++ > 0;
    }

    /** Some receiver heard this frame. If that is the last call or a later one, and the question stands, the call failed. */
    public void noteHeard(long frame) {
        invited |= frame >= lastCallFrame;
        lastHeard = Math.max(lastHeard, frame);
    }

    /** The last frame that a receiver which was worth a call has spoken of. */
    public long lastHeard() {
        return lastHeard;
    }

    /** A call carries a payload, so it goes only where a receiver has been heard. */
    public boolean mayCall(boolean rested) {
        return stage() == SessionSource.Stage.ASKING && invited && (hasNewQuestion || rested);
    }

    /** Writes the payload of a call, and returns its length. */
    public int writeCall(long frame, byte[] payload) {
        lastCallFrame = frame;
        invited = false;
        hasNewQuestion = false;
        BigEndian.write(call, 0, SessionSource.NAME_BYTES, name);
        int length = SessionSource.NAME_BYTES + source.ask(call, SessionSource.NAME_BYTES);
        return Records.putNumbered(Records.CALL, payload, 0, questions, call, 0, length);
    }

    @Override
    public int next(byte[] buffer, int at) {
        int length = source.next(buffer, at + SessionSource.NAME_BYTES);
        BigEndian.write(buffer, at, SessionSource.NAME_BYTES, name);
        return length == 0 ? 0 : SessionSource.NAME_BYTES + length;
    }

    @Override
    public boolean ended() {
        return source.ended();
    }
}
