package lowcrest.cli.link;

import lowcrest.cli.job.Job;
import lowcrest.cli.options.FrameLogFile;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.dsp.SampleSink;
import lowcrest.link.LinkSettings;
import lowcrest.report.Report;
import org.jspecify.annotations.Nullable;

/** What a {@code link} has in common, whether its air is simulated or real. */
record LinkRun(SenderOptions.Source source, ReceivedFile file, LinkSettings settings, FrameLogFile log, Job job) {
    static SampleSink tap(@Nullable RecordingOutput recording) {
        return recording == null ? SampleSink.NONE : recording.writer;
    }

    String progress() {
        return source.progress(file.datagrams.receivedBytes()) + "  "
                + log.frames().lastMode();
    }

    /** Adds the frames' log to the report, and gives the outputs their names. */
    void finish(Report report, @Nullable RecordingOutput recording) {
        log.finish(report);
        if (recording != null) {
            recording.keep(job::warn);
        }
    }
}
