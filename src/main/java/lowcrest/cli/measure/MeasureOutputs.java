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
import lowcrest.config.LabOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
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

/** The files that {@code measure} can write. */
record MeasureOutputs(Values values) {

    static final SettingGroup ALL = SettingGroup.of(
            LinkOptions.RECORD.help("Keep what the receiver heard; as SigMF, with every setting."),
            LabOptions.SYMBOLS,
            LabOptions.SENT_SYMBOLS,
            LinkOptions.SAVE_CHANNEL,
            RunOptions.CSV.help("Write a row for every frame, found or not."));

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
                stage(LinkOptions.RECORD, natural, ExperimentOptions.describe(metadata, plan, circumstances), outputs);
        Metadata plain = Metadata.of(OptionalDouble.empty(), OptionalDouble.empty());
        Optional<RecordingOutput> heard = stage(LabOptions.SYMBOLS, Datatype.CF32, plain, outputs);
        Optional<RecordingOutput> sent = stage(LabOptions.SENT_SYMBOLS, Datatype.CF32, plain, outputs);
        Observer observer = new Observer(plan.experiment(), answers, (got, meant, count) -> {
            heard.ifPresent(output -> output.writer.write(got, count));
            sent.ifPresent(output -> output.writer.write(meant, count));
        });
        SavedChannel channel = new SavedChannel();
        return new Open(
                plan,
                observer,
                channel.start(
                        values, plan.experiment().profile(), plan.experiment().ofLastStep(), outputs),
                channel,
                recording,
                Stream.concat(heard.stream(), sent.stream()).toList(),
                values.has(RunOptions.CSV)
                        ? Optional.of(outputs.stageTable(values.find(RunOptions.CSV)))
                        : Optional.empty());
    }

    private Optional<RecordingOutput> stage(Setting<Path> file, Datatype natural, Metadata metadata, Outputs outputs)
            throws IOException {
        return !values.has(file)
                ? Optional.empty()
                : Optional.of(
                        new RecordingOutput(outputs, Target.of(values.get(file), Optional.empty(), natural), metadata)
                                .heard());
    }
}
