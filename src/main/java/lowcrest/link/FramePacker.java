package lowcrest.link;

import java.util.function.Supplier;
import lowcrest.frame.LinkTiming;
import lowcrest.link.adapt.ModePolicy;
import lowcrest.link.adapt.SentFrame;
import lowcrest.link.arq.FrameLedger;
import lowcrest.link.arq.SendWindow;
import lowcrest.link.wire.Records;
import lowcrest.modem.FramePlan;
import lowcrest.modem.Framer;
import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.drive.Drive;
import lowcrest.modem.drive.Drives;
import org.jspecify.annotations.Nullable;

/** Plans each frame, and fills its payload with the datagrams that are due. */
final class FramePacker {
    private final LinkSettings settings;
    private final Supplier<Drives> currentDrives;
    private final Framer framer;
    private final SendWindow window;
    private final FrameLedger frames;
    private final @Nullable ModePolicy policy;
    private final float[] flat;

    /** The mode and drive of a frame that is planned with no channel state. */
    private final Mode blindMode;

    private final int blindSpacing;
    private Drive blindDrive;
    private Drives drives;

    /** @param policy null on a link with no feedback */
    FramePacker(
            LinkSettings settings,
            Supplier<Drives> currentDrives,
            Framer framer,
            SendWindow window,
            FrameLedger frames,
            @Nullable ModePolicy policy) {
        this.settings = settings;
        this.currentDrives = currentDrives;
        this.framer = framer;
        this.window = window;
        this.frames = frames;
        this.policy = policy;
        blindMode =
                policy == null ? settings.choices().blind() : settings.choices().mostRobust();
        // With feedback such frames are few, and must arrive however fast the channel is.
        boolean dense = policy != null
                && !settings.choices()
                        .waveforms()
                        .get(0)
                        .example(settings.profile())
                        .spansSegment();
        blindSpacing = dense ? Framer.DENSE_TRAINING_SPACING : Framer.DEFAULT_TRAINING_SPACING;
        flat = settings.profile().flatSnr();
        use(currentDrives.get());
    }

    /** Plans a frame that starts now, writes its payload, and returns that payload's length without its tag. */
    int pack(long nowSamples, OutgoingFrame frame) {
        if (policy == null || !(policy.hasCsi() || policy.mayGuess())) {
            planBlindly(frame);
            return fill(frame);
        }
        begin(frame.plan);
        SentFrame lost = frames.get(Math.max(0, window.dueLoser()));
        boolean combinable = lost.number == window.dueLoser()
                && policy.outcomes().isHeld(lost)
                && window.waitsWhole(lost.payloadBytes - settings.tagBytes());

        int recordBytes = window.dueBytes() + Records.DATAGRAM_OVERHEAD + settings.tagBytes();
        if (!policy.choose(nowSamples, recordBytes, combinable ? lost : null, frame, frames.next())) {
            return fill(frame);
        }
        int length = lost.payloadBytes - settings.tagBytes();
        window.sendWhole(frames.sent(), frame.payload, length);
        return length;
    }

    /** See {@link ModePolicy#mayGuess}. */
    boolean isGuessing() {
        return policy != null && policy.mayGuess();
    }

    /** Plans a frame without using the channel state. */
    void planBlindly(OutgoingFrame frame) {
        begin(frame.plan);
        frame.plan.choose(settings.choices().waveforms().get(0), blindMode.modulation(), blindMode.code(), flat);
        frame.plan.drive = blindDrive;
        frame.plan.blocks = frame.plan.blocks > 0 ? frame.plan.blocks : LinkTiming.usualBlocks(settings.profile());
        frame.plan.trainingSpacing = frame.plan.trainingSpacing > 0 ? frame.plan.trainingSpacing : blindSpacing;
        frame.rationale.clear();
        frames.next().setUnplanned(blindDrive);
    }

    /** Whether a frame of this plan can hold so many bytes, with room to spare for the code's rounding. */
    boolean hasRoomFor(OutgoingFrame frame, int bytes) {
        return 2 * bytes <= framer.capacityBytes(frame.plan, Integer.MAX_VALUE);
    }

    /** Takes up a new drive plan if there is one, and gives the frame the length and training that the settings ask for, if any. */
    @SuppressWarnings("ReferenceEquality") // a chain hands out one object for each plan
    private void begin(FramePlan plan) {
        Drives current = currentDrives.get();
        if (current != drives) {
            use(current);
        }
        plan.blocks = settings.frameBlocks();
        plan.repeats = 1;
        plan.earlier.clear();
        plan.bytes = settings.frameBytes();
        plan.trainingSpacing = settings.trainingSpacing();
        plan.namesClipping = policy != null && settings.choices().refines();
    }

    private void use(Drives next) {
        drives = next;
        blindDrive = next.usual(settings.choices().waveforms().get(0), blindMode.modulation());
        if (policy != null) {
            policy.use(next);
        }
    }

    /** A frame sized by time takes the nearest whole number of datagrams; every frame takes at least one. */
    private int fill(OutgoingFrame frame) {
        FramePlan plan = frame.plan;
        int most = framer.capacityBytes(plan, Integer.MAX_VALUE);
        int aim = plan.bytes > 0 ? most : framer.capacityBytes(plan, plan.blocks);
        most = (plan.bytes > 0 ? Math.min(most, plan.bytes) : most) - settings.tagBytes();
        int length = 0;
        for (int bytes = window.dueBytes(); bytes > 0; bytes = window.dueBytes()) {
            if (length > 0 && (length + bytes / 2 > aim || length + bytes + Records.DATAGRAM_OVERHEAD > most)) {
                break;
            }
            length = window.sendDue(frames.sent(), frame.payload, length);
        }
        return length;
    }
}
