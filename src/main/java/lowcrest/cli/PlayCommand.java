package lowcrest.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.pipeline.RawStreams;
import lowcrest.pipeline.WarmUp;
import lowcrest.radio.LiveRadio;
import lowcrest.radio.RadioSettings;
import lowcrest.recording.LoopedSamples;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lowcrest play}. */
@Command(
        name = "play",
        description =
                "Transmit a recording as it is. The carrier always comes from --frequency, never from the recording.",
        footer = {
            "",
            "Examples:",
            "  lowcrest play burst --radio hackrf --frequency 915MHz",
            "  lowcrest play tone.cs8 --rate 8M --radio hackrf --frequency 915MHz --tx-gain 10 --repeat 100"
        })
final class PlayCommand extends Job {
    @Parameters(paramLabel = "REC", description = "SigMF, or raw samples.")
    Path recording;

    @Option(
            names = "--radio",
            order = 1,
            required = true,
            paramLabel = "RADIO",
            description = "hackrf[:SERIAL] or soapy:driver=NAME[,key=value].")
    String radio;

    @Option(
            names = "--frequency",
            order = 2,
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The carrier. A radio never transmits without it.")
    @Nullable
    Double frequencyHz;

    @Option(
            names = "--rate",
            order = 3,
            paramLabel = "S/s",
            converter = Converters.Hertz.class,
            description = "The recording's rate, where it does not say.")
    @Nullable
    Double rateHz;

    @Option(names = "--format", order = 4, paramLabel = "NAME", description = RecordingInput.FORMAT_HELP)
    @Nullable
    String format;

    @Option(
            names = "--repeat",
            order = 5,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Play it N times in all, with no gap (default: 1).")
    int passes = 1;

    @Mixin
    RadioOptions hardware = new RadioOptions();

    @Mixin
    NodeOptions node = new NodeOptions();

    @Override
    Outcome run(Outputs outputs) throws IOException {
        OptionalDouble carrier = OptionalDouble.of(RadioOptions.frequency(frequencyHz));
        RecordingInput input = RecordingInput.find(recording, format, outputs);
        double rate = rateHz != null
                ? rateHz
                : input.metadata()
                        .sampleRateHz()
                        .orElseThrow(() ->
                                new IllegalArgumentException(input.data() + " does not say its rate; give --rate"));
        if (passes < 1 || input.samples() == 0) {
            throw new IllegalArgumentException(
                    passes < 1
                            ? "--repeat must be 1 or more, got " + passes
                            : input.data() + " holds no samples, or is not an ordinary file");
        }
        try (FileChannel data = outputs.openInput(input.data());
                LiveRadio device = LiveRadio.open(
                        radio,
                        RadioSettings.raw(
                                rate,
                                carrier,
                                OptionalDouble.empty(),
                                hardware.hardware(RadioOptions.End.SENDER, /* automaticUnlessSet= */ false)))) {
            LoopedSamples samples = new LoopedSamples(data, input.metadata().format(), passes);
            Progress.showing(
                    err(),
                    () -> Units.si(samples.count() / rate, "s") + " of "
                            + Units.si(passes * (input.samples() / rate), "s"),
                    () -> {
                        WarmUp.run(Profile.DEFAULT);
                        RawStreams.play(samples::read, device, node.threading());
                        return samples;
                    });
            Report report = new Report("Played " + Units.count(samples.count(), "sample") + ".")
                    .value("samples", samples.count())
                    .value("clipped_samples", samples.clipped());
            NodeReports.addTransmitter(report, device, this::warn);
            if (samples.clipped() > 0) {
                warn(Units.count(samples.clipped(), "sample")
                        + " lay beyond full scale and clipped, which splatters; scale the recording down");
            }
            return new Outcome(report, Optional.empty());
        }
    }
}
