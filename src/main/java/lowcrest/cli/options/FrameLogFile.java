package lowcrest.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import lowcrest.cli.job.Outputs;
import lowcrest.lab.link.FrameLog;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** A sender's log of its frames, with the CSV file that its rows go to if one is named. */
public record FrameLogFile(FrameLog frames, Outputs.@Nullable Staged csv) {
    public static FrameLogFile open(Profile profile, Optional<Path> name, boolean forPage, Outputs outputs)
            throws IOException {
        Outputs.Staged csv = name.isEmpty() ? null : outputs.stage(name.get());
        return new FrameLogFile(new FrameLog(profile, csv == null ? null : csv::write, forPage), csv);
    }

    /** Adds the log to the report, and gives the file its name. */
    public void finish(Report report) {
        frames.describe(report);
        if (csv != null) {
            csv.keep();
        }
    }
}
