package lowcrest.lab.link;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.amplifier.TrueEmission;
import lowcrest.channel.AirSettings;
import lowcrest.config.AirOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.Scenario;
import lowcrest.io.Units;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Report;
import lowcrest.station.SimulatedLink;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.ReceiveCounters;
import lowcrest.transport.UdpFeedback;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.FileSender;
import org.jspecify.annotations.Nullable;

/** The report of a file's transfer at either end or both, and the reason if it failed. */
public final class TransferReports {
    public static final String ONLY_OTHERS =
            "not delivered: only other links were heard; check that both nodes have the same `link-id` and `key-file`";

    public static final String ONLY_UNAUTHENTIC =
            "not delivered: what was heard is not from a sender under this `key-file` that runs now; a recording of a link with feedback is read with no key";

    /** Under this SNR most headers are lost. */
    private static final double FAINT_DB = -11;

    private TransferReports() {}

    /** Starts the report of a sender on a radio or a pipe. */
    public static Report sent(
            FileSender source, TransmitNode.Result sent, @Nullable UdpFeedback udp, Consumer<String> warn) {
        boolean acknowledged = sent.finished() && sent.heardFeedback();
        String bytes = "Sent " + Units.count(source.bytes(), "byte");
        String headline = acknowledged
                ? bytes + ", and the receiver has checked and stored them."
                : sent.finished()
                        ? bytes + " one way, so whether they arrived is not known; `feedback` air would tell."
                        : "Not acknowledged.";
        Report report = start(headline, source, sent, sent.samples()).value("acknowledged", acknowledged);
        NodeReports.addResumed(report, source.resumedBytes());
        long freshBytes = Math.max(0, source.bytes() - source.resumedBytes());
        NodeReports.addGoodput(report, acknowledged ? freshBytes : 0, acknowledged ? sent.airTimeS() : Double.NaN);
        if (udp != null && udp.rejected() > 0) {
            warn.accept(Units.count(udp.rejected(), "feedback datagram")
                    + " failed authentication; give both nodes the same `key-file`");
        }
        return report;
    }

    /** Starts the report of a sender that wrote a recording. */
    public static Report written(FileSender source, TransmitNode.Result sent, String recording, long samples) {
        return start("Sent " + Units.count(source.bytes(), "byte") + " to " + recording + ".", source, sent, samples);
    }

    private static Report start(String headline, FileSender source, TransmitNode.Result sent, long samples) {
        String probes = sent.probes() == 0 ? "" : " and " + Units.count(sent.probes(), "probe");
        return new Report(headline)
                .value("bytes", source.bytes())
                .value("sha256", source.sha256().orElse(null))
                .value("samples", samples)
                .line("sent", Units.count(sent.frames(), "frame") + probes + " in " + Units.count(samples, "sample"));
    }

    /**
     * Starts the report of a receiver.
     *
     * @param streamed whether bytes went to {@code place} before they were checked
     */
    public static Report received(FileReceiver file, String place, boolean streamed) {
        Report report = new Report(
                file.isDelivered()
                        ? "Delivered " + Units.count(file.receivedBytes(), "byte") + " to " + place + "."
                        : "Not delivered; " + place + (streamed ? " is incomplete or wrong." : " was not written."));
        report.value("delivered", file.isDelivered())
                .value("bytes", file.receivedBytes())
                .value("sha256", file.sha256().orElse(null))
                .value("duplicate_bytes", file.duplicateBytes())
                .value("partial_file", null)
                .value("other_partial_files", List.of());
        file.sha256().ifPresent(hash -> report.line("SHA-256", hash + " (checked)"));
        NodeReports.addResumed(report, file.resumedBytes());
        return report;
    }

    /** Adds what is known when both nodes run in one process. */
    public static void addBothEnds(
            Report report,
            FileReceiver file,
            TransmitNode.Result sent,
            DriveSettings drive,
            Optional<TrueEmission> truth,
            ReceiveCounters heard,
            double airTimeS,
            Consumer<String> warn) {
        report.value("acknowledged", sent.finished() && sent.heardFeedback());
        NodeReports.addGoodput(report, file.goodBytes(), airTimeS);
        long lost = sent.frames() - heard.framesOk();
        String probes = sent.probes() == 0 ? "" : "; " + Units.count(sent.probes(), "probe");
        report.value("frames_lost", lost).line("frames", sent.frames() + " sent, " + lost + " lost" + probes);
        NodeReports.addSent(report, sent, drive, truth, warn);
        NodeReports.addHeard(report, heard, warn);
        if (file.isDelivered() && !sent.finished()) {
            warn.accept("the file arrived, but the sender timed out without learning that");
        }
    }

    /** Adds both ends of a simulated link, and its air. */
    public static void addSimulated(
            Report report, FileReceiver file, Scenario scenario, SimulatedLink.Result result, Consumer<String> warn) {
        TransmitNode.Result sent = result.sent();
        double airTimeS = file.isDelivered()
                ? result.deliveredAtS()
                : sent.samples() / scenario.link().profile().sampleRateHz();
        addBothEnds(report, file, sent, scenario.drive(), result.truth(), result.heard(), airTimeS, warn);
        EmissionReport.addTruth(report, result.truth(), sent.emission(), scenario.drive(), warn);
        String axis = scenario.air().reference() == AirSettings.Reference.SATURATION ? ", peak SNR " : ", SNR ";
        report.line(
                "simulated air",
                scenario.description() + axis + Units.db(scenario.air().snrDb()));
    }

    /** Says why a simulated link did not deliver. */
    public static String whyUndelivered(Scenario scenario, SimulatedLink.Result result, FileReceiver file) {
        return "not delivered: "
                + AirOptions.carrierOutOfReach(scenario.air(), scenario.link().profile())
                        .or(() -> FailureCause.of(
                                        result.heard(), scenario.link().profile())
                                .filter(cause -> file.status() != FileReceiver.Status.MISMATCH))
                        .orElseGet(() -> whyNot(scenario, result, file));
    }

    private static String whyNot(Scenario scenario, SimulatedLink.Result result, FileReceiver file) {
        String waited = Units.si(scenario.link().timeoutS(), "s");
        if (result.heard().isEmpty()) {
            return "the receiver found no frame; raise the SNR";
        } else if (file.status() == FileReceiver.Status.MISMATCH) {
            return file.shortfall() + "; it may have changed while being sent, so run this again";
        } else if (result.sent().finished()) {
            return file.shortfall()
                    + "; with no feedback nothing is repeated, so raise the SNR, pick a more robust mode, or use `repeat`";
        } else if (!result.sent().heardFeedback()) {
            return "no feedback came back in " + waited + "; raise `timeout`"
                    + (scenario.wayBack().loss() > 0
                            ? " or lower `feedback-loss`"
                            : ", which must outlast a frame and the feedback's delay");
        }
        return "nothing new got through in " + waited + " at an SNR of "
                + Units.db(result.heard().snrDb()) + "; raise the SNR, or allow a more robust mode";
    }

    /** Says why a sender did not finish. */
    public static String whyUnacknowledged(TransmitNode.Result sent, FileSender source, double timeoutS) {
        String waited = Units.si(timeoutS, "s");
        if (!sent.heardFeedback()) {
            return "no feedback came in " + waited
                    + "; start the receiver with the same `frequency`, `profile`, `feedback` and any `key-file`, or raise `tx-gain`";
        } else if (source.verdict().isEmpty()) {
            return "a receiver answered, but did not take the file in " + waited
                    + "; if it is busy with another, give each link its own `link-id`; if not, raise `tx-gain` or allow a more robust mode";
        }
        String resume = source.isStream() ? "" : ". Sending the file again goes on from what the receiver has kept";
        return switch (source.verdict().get()) {
            case MISMATCH ->
                "the receiver found that the file's SHA-256 differs; it may have changed while being sent, so start both nodes again";
            case UNSTORABLE -> "the receiver could not store the file; make room on its disk" + resume;
            case INCOMPLETE, DELIVERED ->
                "nothing new was acknowledged in " + waited
                        + "; check that the receiver still runs, raise `tx-gain`, or allow a more robust mode" + resume;
        };
    }

    /** Says why a receiver on a radio has no file. */
    public static String whyUndelivered(ReceiveCounters heard, FileReceiver file, RadioEnds ends) {
        Optional<String> cause = FailureCause.of(heard, ends.profile());
        if (cause.isPresent() && file.status() != FileReceiver.Status.MISMATCH) {
            return "not delivered: " + cause.get();
        } else if (heard.framesOk() == 0 && heard.framesUnauthentic() > 0) {
            return ONLY_UNAUTHENTIC;
        } else if (heard.isEmpty() && heard.framesForeign() > 0) {
            return ONLY_OTHERS;
        } else if (heard.isEmpty()) {
            return "not delivered: no frame was heard; check that the sender runs with the same `frequency` and `profile`, and raise its `tx-gain`";
        } else if (heard.snrDb() < FAINT_DB) {
            return "not delivered: the signal is too weak, at an SNR of " + Units.db(heard.snrDb())
                    + "; raise `tx-gain`, or use a narrower `width`";
        } else if (heard.framesOk() + heard.framesBad() == 0) {
            return "not delivered: the sender only called, and heard no answer; give both nodes the same `feedback`";
        }
        if (file.status() == FileReceiver.Status.MISMATCH) {
            return "not delivered: " + file.shortfall()
                    + "; it may have changed while being sent, so start both nodes again";
        }
        return "not delivered: " + file.shortfall()
                + (ends.route() == FeedbackOptions.Route.NONE
                        ? "; use `repeat` on the sender, or feedback"
                        : "; the sender stopped or faded out");
    }
}
