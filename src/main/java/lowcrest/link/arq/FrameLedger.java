package lowcrest.link.arq;

import java.util.Arrays;
import lowcrest.frame.FrameHeader;
import lowcrest.link.adapt.SentFrame;
import lowcrest.modem.OutgoingFrame;

/** The frames that a sender has sent, and how far its receiver has answered them. Frames count from 0 and do not wrap. */
public final class FrameLedger {
    /** Half the frame numbers, so that a feedback message's frame is never ambiguous. */
    private static final int MAX_UNREPORTED = FrameHeader.FRAME_NUMBERS / 2;

    private final SentFrame[] records = new SentFrame[FrameHeader.FRAME_NUMBERS];

    private long sent;
    private long heard = -1;

    public FrameLedger() {
        Arrays.setAll(records, n -> new SentFrame());
    }

    /** How many frames have been sent, which is also the number of the next. */
    public long sent() {
        return sent;
    }

    /** The last frame that feedback has spoken of; −1 before any. */
    public long heard() {
        return heard;
    }

    public void setHeard(long frame) {
        heard = frame;
    }

    public SentFrame get(long frame) {
        return records[(int) (frame % records.length)];
    }

    public SentFrame next() {
        return get(sent);
    }

    /** Whether no more data may go out before a feedback message comes. */
    public boolean isFull() {
        return sent - heard >= MAX_UNREPORTED;
    }

    /** Once it is full, frames that are never repeated share a number, so that no record still needed is overwritten. */
    public void makeRoom() {
        if (sent - heard > MAX_UNREPORTED) {
            sent--;
        }
    }

    /** The latest frame with this number on the air; −1 if there is none, or a later one has been answered. */
    public long find(int frameNumber) {
        long frame = sent - 1 - Math.floorMod(sent - 1 - frameNumber, FrameHeader.FRAME_NUMBERS);
        return frame < Math.max(0, heard) ? -1 : frame;
    }

    /** Enters a sealed frame. */
    public void add(OutgoingFrame frame) {
        SentFrame record = next();
        record.number = sent++;
        record.startSample = frame.startSample;
        record.endSample = frame.startSample + frame.sampleCount();
        record.payloadBytes = frame.header.payloadBytes;
        record.lost = false;
        record.lack = Double.NaN;
        record.sendings.copy(frame.plan.earlier);
        record.sendings.add(frame.header, frame.channelBits);
        record.receipt.backoffDb = Double.NaN;
        frame.receipt = record.receipt;
    }
}
