package lowcrest.cli.options;

import java.io.IOException;
import java.util.List;
import lowcrest.cli.job.Job;
import lowcrest.config.RunOptions;
import lowcrest.dashboard.DashboardServer;
import lowcrest.dashboard.Readings;
import lowcrest.dashboard.Subject;
import lowcrest.io.Units;
import lowcrest.recording.Recording;
import lowcrest.station.Threading;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/** The live page of a command, which {@code --live} asks for. */
public final class LivePage {
    private LivePage() {}

    /** A page that is being served; without {@code --live} there is no server, and nothing watches. */
    public record Page(
            Subject subject, Watch watch, @Nullable DashboardServer server) implements AutoCloseable {
        public Threading threading(Job job) {
            return job.threading().watchedBy(watch);
        }

        @Override
        public void close() {
            if (server != null) {
                server.close();
            }
        }
    }

    /** Which nodes a command runs. */
    public enum Nodes {
        SENDER,
        RECEIVER,
        BOTH
    }

    public static Subject subject(Job job, Profile profile, Subject.Medium medium) {
        return new Subject(job.spec.qualifiedName(), profile, medium)
                .wording(job.optionNames()::spell)
                .fact(
                        "signal",
                        profile.subcarriers() + " subcarriers in " + Units.si(profile.bandwidthHz(), "Hz") + ", at "
                                + Units.si(profile.sampleRateHz(), "S/s"));
    }

    /** Adds a recording's name and what its metadata says of it. */
    public static Subject describe(Subject subject, Recording recording) {
        subject.fact("recording", recording.name());
        for (String key : List.of("description", "author", "hw")) {
            Object value = recording.metadata().other().get("core:" + key);
            if (value != null) {
                subject.fact(key.equals("hw") ? "hardware" : key, value.toString());
            }
        }
        return subject;
    }

    public static Page serve(Job job, Subject subject, Nodes nodes) throws IOException {
        if (!job.has(RunOptions.LIVE)) {
            return new Page(subject, Watch.NONE, null);
        }
        Watch watch = Watch.of(subject.profile(), nodes != Nodes.RECEIVER, nodes != Nodes.SENDER);
        return new Page(
                subject, watch, announced(job, DashboardServer.ofNodes(job.get(RunOptions.LIVE), subject, watch)));
    }

    public static Page serve(Job job, Subject subject, Readings readings) throws IOException {
        return new Page(
                subject,
                Watch.NONE,
                !job.has(RunOptions.LIVE)
                        ? null
                        : announced(job, DashboardServer.ofReadings(job.get(RunOptions.LIVE), subject, readings)));
    }

    public static DashboardServer announced(Job job, DashboardServer server) {
        job.say("the live page is at " + server.url());
        return server;
    }
}
