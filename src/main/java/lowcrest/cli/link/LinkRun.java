package lowcrest.cli.link;

import lowcrest.cli.job.Job;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.results.NodeReports;
import lowcrest.dsp.SampleSink;
import lowcrest.link.LinkSettings;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Report;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.ReceiveCounters;
import org.jspecify.annotations.Nullable;

/** What a {@code link} has in common, whether its air is simulated or real. */
record LinkRun(
        SenderOptions.Source source,
        ReceivedFile file,
        LinkSettings settings,
        DriveSettings drive,
        FrameLog log,
        Job job) {
    static SampleSink tap(@Nullable RecordingOutput recording) {
        return recording == null ? SampleSink.NONE : recording.writer;
    }

    LinkRun withDrive(DriveSettings other) {
        return new LinkRun(source, file, settings, other, log, job);
    }

    String progress() {
        return source.progress(file.datagrams.receivedBytes()) + "  " + log.lastMode();
    }

    /** Gives the outputs their names, and reports on both nodes. */
    Report conclude(
            TransmitNode.Result sent, ReceiveCounters heard, double airTimeS, @Nullable RecordingOutput recording) {
        Report report = file.conclude().value("acknowledged", sent.finished() && sent.heardFeedback());
        NodeReports.addGoodput(report, file.goodBytes(), airTimeS);
        NodeReports.addFrames(report, sent, heard);
        NodeReports.addSent(report, sent, drive, job::warn);
        NodeReports.addHeard(report, heard, job::warn);
        log.finish(report);
        if (recording != null) {
            recording.keep(job::warn);
        }
        if (file.isDelivered() && !sent.finished()) {
            job.warn("the file arrived, but the sender timed out without learning that");
        }
        return report;
    }
}
