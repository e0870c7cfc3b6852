package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import lowcrest.link.FeedbackSink;
import lowcrest.link.LinkReceiver;
import lowcrest.pipeline.Breaker;
import lowcrest.pipeline.ReceiveCounters;
import lowcrest.pipeline.ReceiveNode;
import lowcrest.radio.RecordingRadio;
import lowcrest.recording.SampleReader;
import lowcrest.report.Report;
import lowcrest.transport.FileReceiver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest receive}. */
@Command(
        name = "receive",
        description =
                "Run the receiving node on a SigMF recording. It is told the profile, and finds everything else in the samples.",
        footer = {
            "",
            "A recording that lowcrest wrote names its own profile. Examples:",
            "  lowcrest receive --radio burst -o notes.txt",
            "  lowcrest receive --radio capture.sigmf-meta --profile narrow -o notes.txt --json"
        })
final class ReceiveCommand extends Job {
    @Option(
            names = "--radio",
            order = 1,
            required = true,
            paramLabel = "REC",
            description = "The recording: either of its files, or their stem.")
    String radio;

    @Option(
            names = {"-o", "--output"},
            order = 2,
            required = true,
            paramLabel = "OUT",
            description = "Where the received file goes, once its SHA-256 is checked.")
    Path output;

    @Option(
            names = "--feedback",
            order = 40,
            paramLabel = "none",
            description = "A recording cannot be answered, so only none.")
    String feedback = "none";

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Override
    Outcome run(Outputs outputs) throws IOException {
        RecordingInput input = RecordingInput.open(RecordingInput.path(radio, feedback), profileOptions, outputs);
        try (SampleReader reader = input.reader()) {
            Outputs.Staged received = outputs.stage(output);
            FileReceiver sink = new FileReceiver(received.channel);
            ReceiveCounters heard = replay(input, sink);
            if (reader.endedMidSample()) {
                warn("the recording ends in the middle of a sample; it was read as far as it goes");
            }
            if (heard.unusableSamples() > 0) {
                warn(Units.count(heard.unusableSamples(), "sample")
                        + " held no usable number and counted as silence; check core:datatype");
            }
            if (heard.framesForeign() > 0) {
                warn(Units.count(heard.framesForeign(), "frame") + " of another link went unused");
            }
            Report report = NodeReports.conclude(sink, received, output);
            report.line(
                    "heard",
                    Units.count(heard.framesOk(), "good frame") + " and " + heard.framesBad() + " bad in "
                            + Units.count(heard.samples(), "sample"));
            NodeReports.addHeard(report, heard);
            return new Outcome(
                    report,
                    sink.status() == FileReceiver.Status.DELIVERED
                            ? Optional.empty()
                            : Optional.of(whyNot(heard, sink)));
        }
    }

    private ReceiveCounters replay(RecordingInput input, FileReceiver sink) {
        LinkReceiver link = new LinkReceiver(input.profile(), sink, FeedbackSink.NONE);
        try (ReceiveNode receiver = new ReceiveNode(
                input.profile(),
                link,
                RecordingRadio.replaying(input.reader()),
                (samples, count) -> {},
                frame -> {},
                node.threading(),
                new Breaker())) {
            ReceiveCounters heard = receiver.counters();
            Supplier<String> progress = () -> 100 * heard.samples() / Math.max(1, input.samples())
                    + "% of the recording: " + Units.count(heard.framesOk(), "frame") + ", "
                    + Units.si((double) sink.receivedBytes(), "B");
            return Progress.showing(err(), progress, () -> {
                receiver.start();
                receiver.awaitEnd();
                return heard;
            });
        }
    }

    private static String whyNot(ReceiveCounters heard, FileReceiver sink) {
        if (heard.framesOk() + heard.framesBad() + heard.probes() == 0) {
            return "not delivered: no frame in " + Units.count(heard.samples(), "sample")
                    + "; check that the profile is the sender's";
        } else if (heard.framesUnknown() > 0) {
            return "not delivered: " + Units.count(heard.framesUnknown(), "frame")
                    + " used a mode that this version does not have; upgrade lowcrest";
        }
        return "not delivered: " + NodeReports.shortfall(sink)
                + "; the recording is cut short, or needs more SNR or a more robust mode";
    }
}
