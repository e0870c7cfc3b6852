package lowcrest.cli.measure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.SavedChannel;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.lab.measure.Observer;
import lowcrest.link.FeedbackSink;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.RecordingWriter;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The files that {@code measure} can write. */
final class MeasureOutputs {
    static final List<String> NAMES = List.of("--record", "--symbols", "--sent-symbols", "--save-channel", "--csv");

    @Option(
            names = "--record",
            order = 6,
            paramLabel = "REC",
            description = "Keep what the receiver heard; as SigMF, with every setting.")
    @Nullable
    Path record;

    @Option(
            names = "--symbols",
            order = 7,
            paramLabel = "REC",
            description = "Write the equalised symbols, frame after frame. " + RecordingOutput.HELP)
    @Nullable
    Path symbols;

    @Option(
            names = "--sent-symbols",
            order = 8,
            paramLabel = "REC",
            description = "The same for the symbols that were sent.")
    @Nullable
    Path sentSymbols;

    @Mixin
    SavedChannel channel = new SavedChannel();

    @Option(
            names = "--csv",
            order = 92,
            paramLabel = "FILE",
            description = "Write a row for every frame, found or not.")
    @Nullable
    Path csv;

    /** The receiving end, with its files staged. */
    record Open(
            ExperimentOptions.Plan plan,
            Observer observer,
            SampleSink channelTap,
            SavedChannel channel,
            Optional<RecordingOutput> recording,
            List<RecordingOutput> symbolFiles,
            Optional<Consumer<Table>> writeCsv) {
        Optional<RecordingWriter> writer() {
            return recording.map(output -> output.writer);
        }

        void hear(Samples samples, int count) {
            observer.hear(samples, count);
            channelTap.accept(samples, count);
        }

        Job.Outcome conclude(Consumer<String> warn) {
            MeasureReport result = new MeasureReport(plan, observer.finish(), observer);
            Report report = result.report(warn);
            writeCsv.ifPresent(write -> write.accept(result.frames()));
            recording.ifPresent(output -> {
                output.keep(warn);
                report.line("recorded", output.target.name());
            });
            symbolFiles.forEach(output -> output.keep(warn));
            channel.keep(report, warn);
            return new Job.Outcome(report, result.failure());
        }
    }

    Open open(
            ExperimentOptions.Plan plan,
            FeedbackSink answers,
            Metadata metadata,
            Datatype natural,
            Map<String, Object> circumstances,
            Outputs outputs)
            throws IOException {
        Optional<RecordingOutput> recording =
                stage(record, natural, ExperimentOptions.describe(metadata, plan, circumstances), outputs);
        Metadata plain = Metadata.of(OptionalDouble.empty(), OptionalDouble.empty());
        Optional<RecordingOutput> heard = stage(symbols, Datatype.CF32, plain, outputs);
        Optional<RecordingOutput> sent = stage(sentSymbols, Datatype.CF32, plain, outputs);
        Observer observer = new Observer(plan.experiment(), answers, (got, meant, count) -> {
            heard.ifPresent(output -> output.writer.write(got, count));
            sent.ifPresent(output -> output.writer.write(meant, count));
        });
        return new Open(
                plan,
                observer,
                channel.start(plan.experiment().profile(), plan.experiment().ofLastStep(), outputs),
                channel,
                recording,
                Stream.concat(heard.stream(), sent.stream()).toList(),
                csv == null ? Optional.empty() : Optional.of(outputs.stageTable(csv)));
    }

    private static Optional<RecordingOutput> stage(
            @Nullable Path file, Datatype natural, Metadata metadata, Outputs outputs) throws IOException {
        return file == null
                ? Optional.empty()
                : Optional.of(
                        new RecordingOutput(outputs, Target.of(file, Optional.empty(), natural), metadata).heard());
    }
}
