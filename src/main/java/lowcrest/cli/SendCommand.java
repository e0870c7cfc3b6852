package lowcrest.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import lowcrest.link.LinkSettings;
import lowcrest.modem.DriveSettings;
import lowcrest.pipeline.Breaker;
import lowcrest.pipeline.TransmitNode;
import lowcrest.radio.RecordingRadio;
import lowcrest.recording.SampleFormat;
import lowcrest.report.Report;
import lowcrest.transport.FileSender;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest send}. */
@Command(
        name = "send",
        description =
                "Run the transmitting node into a SigMF recording of what the converter would get: predistorted, not yet amplified.",
        footer = {
            "",
            "Examples:",
            "  lowcrest send notes.txt --radio burst",
            "  lowcrest send notes.txt --radio burst --waveform sc-fde --modulation 16qam --pa rapp:p=2"
        })
final class SendCommand extends Job {
    @Mixin
    SenderOptions sender = new SenderOptions();

    @Option(
            names = "--radio",
            order = 1,
            required = true,
            paramLabel = "REC",
            description = "The recording to write, as REC.sigmf-meta and REC.sigmf-data.")
    String radio;

    @Option(
            names = "--frequency",
            order = 2,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The carrier, noted in the recording.")
    @Nullable
    Double frequencyHz;

    @Option(
            names = "--feedback",
            order = 40,
            paramLabel = "none",
            description = "A recording cannot answer, so only none.")
    String feedback = "none";

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Override
    Outcome run(Outputs outputs) throws IOException {
        Profile profile = profileOptions.resolve();
        DriveSettings driveSettings = drive.resolve();
        Path name = RecordingInput.path(radio, feedback);
        try (FileChannel input = outputs.openInput(sender.file)) {
            FileSender source = sender.source(input);
            LinkSettings settings = sender.settings(profile, source, LinkSettings.DEFAULT_TIMEOUT_S);
            OptionalDouble frequency = frequencyHz == null ? OptionalDouble.empty() : OptionalDouble.of(frequencyHz);
            RecordingOutput recording = new RecordingOutput(
                    outputs,
                    name,
                    SampleFormat.CF32,
                    profile,
                    frequency,
                    "The samples that a transmitter's converter would get");
            FrameLog log = sender.log(profile, outputs);
            TransmitNode transmitter = new TransmitNode(settings, driveSettings, log);

            long size = input.size();
            Supplier<String> progress = () -> Units.si((double) source.bytes(), "B") + " of "
                    + Units.si((double) size, "B") + "  " + log.lastMode();
            TransmitNode.Result sent = Progress.showing(
                    err(),
                    progress,
                    () -> transmitter.run(
                            source, null, RecordingRadio.writing(recording.writer), node.threading(), new Breaker()));
            recording.keep();

            Report report =
                    new Report("Sent " + Units.count(source.bytes(), "byte") + " to " + recording.files.data() + ".");
            report.value("bytes", source.bytes())
                    .value("sha256", source.sha256().orElse(null))
                    .value("samples", sent.samples());
            // A file takes samples whenever they come, so it cannot run dry.
            report.value("underruns", 0);
            report.line(
                    "sent",
                    Units.count(sent.frames(), "frame") + " in " + Units.count(sent.samples(), "sample") + ", "
                            + Units.si(sent.samples() / profile.sampleRateHz(), "s") + " at "
                            + Units.si(profile.sampleRateHz(), "S/s"));
            NodeReports.addSent(report, sent, driveSettings);
            log.finish(report);
            return new Outcome(report, Optional.empty());
        }
    }
}
