package lowcrest.cli.options;

import java.io.IOException;
import java.util.List;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.Exit;
import lowcrest.cli.job.Job;
import lowcrest.dashboard.DashboardServer;
import lowcrest.dashboard.Readings;
import lowcrest.dashboard.Subject;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.recording.Recording;
import lowcrest.station.Threading;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --live}. */
public final class LiveOption {
    public static final String USUAL_PORT = "7373";

    @Option(
            names = "--live",
            order = 71,
            paramLabel = "PORT",
            arity = "0..1",
            fallbackValue = USUAL_PORT,
            converter = Port.class,
            description = "Serve a live page and /metrics on 127.0.0.1, at this port (" + USUAL_PORT
                    + " if not given; 0 for any that is free).")
    public @Nullable Integer port;

    public static final class Port extends Converters.Converter<Integer> {
        Port() {
            super(text -> {
                if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65535) {
                    throw new BadInput("'" + text + "' is not a port from 0 to 65535; a file goes before --live");
                }
                return Integer.valueOf(text);
            });
        }
    }

    /** A page that is being served; without {@code --live} there is no server, and nothing watches. */
    public record Page(
            Subject subject, Watch watch, @Nullable DashboardServer server) implements AutoCloseable {
        public Threading threading(NodeOptions node) {
            return node.threading().watchedBy(watch);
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

    public Page serve(Job job, Subject subject, Nodes nodes) throws IOException {
        if (port == null) {
            return new Page(subject, Watch.NONE, null);
        }
        Watch watch = Watch.of(subject.profile(), nodes != Nodes.RECEIVER, nodes != Nodes.SENDER);
        return new Page(subject, watch, announced(job, DashboardServer.ofNodes(port, subject, watch)));
    }

    public Page serve(Job job, Subject subject, Readings readings) throws IOException {
        return new Page(
                subject,
                Watch.NONE,
                port == null ? null : announced(job, DashboardServer.ofReadings(port, subject, readings)));
    }

    public static DashboardServer announced(Job job, DashboardServer server) {
        Exit.say("the live page is at " + server.url(), job.err());
        job.err().flush();
        return server;
    }
}
