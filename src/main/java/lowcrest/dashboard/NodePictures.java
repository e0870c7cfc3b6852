package lowcrest.dashboard;

import java.util.List;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.OutputStage;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.station.watch.Excerpt;
import lowcrest.station.watch.FrameCopy;
import lowcrest.station.watch.PlanCopy;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.station.watch.SendTap;
import lowcrest.station.watch.Watch;
import org.jspecify.annotations.Nullable;

/** The signal panels of a sender, a receiver or both, made from their snapshots on the reader's thread. */
final class NodePictures {
    private static final String SENT = "sent";
    private static final String SENT_TITLE = "Spectrum, sent";
    private static final String HEARD = "heard";
    private static final String HEARD_TITLE = "Spectrum, received";
    private static final String NO_RECEIVER = "This node only sends; the receiving node's page has it.";
    private static final String NO_FRAME = "No data frame has been heard yet.";

    private final Subject subject;
    private final @Nullable SendTap sender;
    private final @Nullable ReceiveTap receiver;
    private final Clock clock;
    private final SpectrumPanels spectra;
    private final PeakPanel peaks = new PeakPanel();

    private Panel sent;
    private Panel heard;
    private Panel waterfall = Panel.waiting("waterfall", "Waterfall", "No samples yet.");
    private Panel constellation;
    private final Panel noChannel;
    private double @Nullable [] snrDb;
    private double snrAtS;
    private ChannelPanel.@Nullable Plan latestPlan;
    private ChannelPanel.@Nullable Plan heldPlan;

    NodePictures(Subject subject, Watch watch, Clock clock) {
        this.subject = subject;
        this.clock = clock;
        sender = watch.sender();
        receiver = watch.receiver();
        spectra = new SpectrumPanels(subject.profile);
        sent = sender == null
                ? Panel.absent(
                        SENT,
                        SENT_TITLE,
                        "This node only receives; the sending node's page has it, with the ACLR limit.")
                : Panel.waiting(SENT, SENT_TITLE, "No data frame has been sent yet.");
        heard = receiver == null
                ? Panel.absent(HEARD, HEARD_TITLE, NO_RECEIVER)
                : Panel.waiting(HEARD, HEARD_TITLE, "No samples yet.");
        constellation = receiver == null
                ? Panel.absent(ConstellationPanel.ID, ConstellationPanel.TITLE, NO_RECEIVER)
                : Panel.waiting(ConstellationPanel.ID, ConstellationPanel.TITLE, NO_FRAME);
        noChannel = receiver == null && !subject.feedback
                ? Panel.absent(ChannelPanel.ID, ChannelPanel.TITLE, Trends.NO_FEEDBACK)
                : Panel.waiting(
                        ChannelPanel.ID,
                        ChannelPanel.TITLE,
                        receiver == null ? "No feedback has come back yet." : NO_FRAME);
    }

    /** Draws whatever is new, and returns every panel. One thread at a time may call it. */
    List<Panel> panels() {
        if (sender != null) {
            sender.frame.take((frame, ns) -> showSent(frame, clock.secondsAt(ns)));
        }
        if (receiver != null) {
            receiver.stream.take((excerpt, ns) -> showStream(excerpt, clock.secondsAt(ns)));
            receiver.frame.take((frame, ns) -> showHeard(frame, clock.secondsAt(ns)));
            receiver.adapted.take(this::hold);
        } else if (sender != null) {
            sender.feedback.take((fedBack, ns) -> noteChannel(fedBack, clock.secondsAt(ns)));
            sender.adapted.take(this::hold);
        }
        Panel ccdf = peaks.panel("The samples of one frame, up to 32,768, against their own mean."
                + (receiver == null ? "" : " Those received include the noise."));
        return List.of(sent, heard, waterfall, constellation, channel(), ccdf.takenAt(peaks.takenAtS()));
    }

    /** The copy is the converter's drive, and becomes the model's output in place, as in the transmitter's own meter. */
    private void showSent(FrameCopy frame, double atS) {
        Samples x = frame.excerpt.samples;
        int count = frame.excerpt.count;
        DriveSettings drive = frame.drive;
        boolean modelled = !drive.amplifier().equals(Amplifier.NONE);
        int bits = drive.converter().bits();
        if (bits > 0) {
            Arithmetic.quantise(x, count, drive.converter().step());
        }
        peaks.set(modelled ? Panel.Ink.PLAN : Panel.Ink.SENT, "to the converter", x, count, atS);
        new OutputStage(drive.amplifier(), drive.converter(), subject.profile.oversample()).amplify(x, count);
        if (modelled) {
            peaks.set(Panel.Ink.SENT, "model's output", x, count, atS);
        }

        if (receiver == null) {
            notePlan(frame.plan, atS);
        }
        String source = modelled ? "amplifier model's output" : "sent to the converter";
        String what = "One frame"
                + (bits > 0 ? " at " + bits + " bits" : "")
                + (modelled
                        ? " through the model, not a measured amplifier."
                        : "; what an amplifier adds is not known.");
        double limitDb =
                drive.target().kind() == DriveTarget.Kind.ACLR ? drive.target().db() : Double.NaN;
        spectra.measure(x, count).ifPresent(spectrum -> {
            sent = spectra.withNeighbours(
                            SENT, "Spectrum, " + source, what, Panel.Ink.SENT, spectrum, frame.aclrDb, limitDb)
                    .takenAt(atS);
            if (receiver == null) {
                waterfall = spectra.waterfall(
                                "Waterfall, " + source,
                                "A row is one frame; those between rows are not shown.",
                                spectrum)
                        .takenAt(atS);
            }
        });
    }

    private void showStream(Excerpt excerpt, double atS) {
        String length = Numbers.fixed(1e3 * excerpt.count / subject.profile.sampleRateHz(), 1) + " ms";
        String caption =
                length + " of raw samples, with the receiver's DC spike and carrier offset. The channel is shaded.";
        spectra.measure(excerpt.samples, excerpt.count).ifPresent(spectrum -> {
            double power = spectrum.power(new Spectrum.Band(0, subject.profile.sampleRateHz()));
            String why = power == 0
                    ? "The latest samples are all zero."
                    : "Some samples hold no usable number; check the recording's format.";
            heard = power != 0 && Double.isFinite(power)
                    ? spectra.received(HEARD, HEARD_TITLE, caption, spectrum).takenAt(atS)
                    : Panel.waiting(HEARD, HEARD_TITLE, why);
            waterfall = spectra.waterfall(
                            "Waterfall, received",
                            "A row is " + length + "; what happens between rows is not shown.",
                            spectrum)
                    .takenAt(atS);
        });
    }

    private void showHeard(FrameCopy frame, double atS) {
        constellation = ConstellationPanel.of(frame).takenAt(atS);
        noteChannel(frame.plan.channel, atS);
        notePlan(frame.plan, atS);
        peaks.set(Panel.Ink.HEARD, "received", frame.excerpt.samples, frame.excerpt.count, atS);
    }

    private void noteChannel(ChannelState channel, double atS) {
        snrDb = ChannelPanel.snrDb(channel);
        snrAtS = atS;
    }

    private void notePlan(PlanCopy plan, double atS) {
        latestPlan = ChannelPanel.Plan.of(plan, receiver != null, atS);
    }

    private void hold(PlanCopy plan, long nanoTime) {
        heldPlan = ChannelPanel.Plan.of(plan, receiver != null, clock.secondsAt(nanoTime));
    }

    private Panel channel() {
        if (snrDb == null) {
            return noChannel;
        }
        String title = receiver == null ? "Channel, as fed back" : "Channel, as received";
        String source = receiver == null
                ? "Under awpm, feedback gives each leaf's SNR after the equaliser."
                : "On one frame's training.";
        return ChannelPanel.of(title, source, snrDb, latestPlan, heldPlan, clock.nowS())
                .takenAt(snrAtS);
    }
}
