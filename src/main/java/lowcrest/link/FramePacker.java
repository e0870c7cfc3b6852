package lowcrest.link;

import lowcrest.link.adapt.ModePolicy;
import lowcrest.link.adapt.SentFrame;
import lowcrest.link.arq.FrameLedger;
import lowcrest.link.arq.SendWindow;
import lowcrest.link.wire.Records;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.Drives;
import org.jspecify.annotations.Nullable;

/** Gives a frame its mode, and the datagrams that are due as its payload. */
final class FramePacker {
    final FrameLedger frames;
    /** Null on a link with no feedback. */
    final @Nullable ModePolicy policy;

    private final LinkSettings settings;
    private final Framer framer;
    private final SendWindow window;
    /** How a frame goes that is not planned on a report. */
    private final Mode blindMode;

    private final Drive blindDrive;
    private final float[] flat;
    private final int frameBlocks;

    FramePacker(LinkSettings settings, Drives drives, Framer framer, SendWindow window, boolean hasFeedback) {
        this.settings = settings;
        this.framer = framer;
        this.window = window;
        blindMode = hasFeedback
                ? settings.choices().mostRobust()
                : settings.choices().blind();
        blindDrive = drives.usual(settings.choices().waveforms().get(0), blindMode.modulation());
        policy = hasFeedback ? new ModePolicy(settings, drives, framer) : null;
        frames = new FrameLedger(blindDrive);
        flat = settings.profile().flatSnr();
        frameBlocks = LinkSender.frameBlocks(settings.profile());
    }

    /** For a frame that starts now. */
    void pack(long nowSamples, OutgoingFrame frame) {
        frame.header.trainingSpacing = settings.trainingSpacing();
        if (policy == null || !policy.hasReport()) {
            chooseBlindly(frame);
            fill(frame);
            return;
        }
        SentFrame lost = frames.get(Math.max(0, window.dueLoser()));
        boolean combinable = lost.number == window.dueLoser()
                && policy.hindsight().isHeld(lost)
                && window.waitsWhole(lost.payloadBytes);
        if (policy.choose(
                nowSamples + (long) frameBlocks * settings.profile().blockSamples(),
                frameBlocks,
                window.dueBytes() + Records.DATAGRAM_OVERHEAD,
                combinable ? lost : null,
                frame,
                frames.next())) {
            window.sendWhole(frames.sent, frame.payload, lost.payloadBytes);
            frame.header.payloadBytes = lost.payloadBytes;
        } else {
            fill(frame);
        }
    }

    void chooseBlindly(OutgoingFrame frame) {
        frame.mode = blindMode;
        frame.drive = blindDrive;
        frame.namesClipping = policy != null && settings.choices().refines();
        frame.header.parameterBytes =
                settings.choices().waveforms().get(0).planner().plan(flat, frame.parameters);
        frame.rationale.clear();
        frames.next().setUnplanned(blindDrive);
    }

    /** A frame sized by time takes the nearest whole number of datagrams; every frame takes at least one. */
    private void fill(OutgoingFrame frame) {
        int most = framer.capacityBytes(frame, Integer.MAX_VALUE);
        int aim = settings.frameBytes() > 0 ? most : framer.capacityBytes(frame, frameBlocks);
        most = settings.frameBytes() > 0 ? Math.min(most, settings.frameBytes()) : most;
        int length = 0;
        for (int bytes = window.dueBytes(); bytes > 0; bytes = window.dueBytes()) {
            if (length > 0 && (length + bytes / 2 > aim || length + bytes + Records.DATAGRAM_OVERHEAD > most)) {
                break;
            }
            length = window.sendDue(frames.sent, frame.payload, length);
        }
        frame.header.payloadBytes = length;
    }
}
