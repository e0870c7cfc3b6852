package lowcrest.cli.measure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.cli.options.SavedChannel;
import lowcrest.config.LabOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.SettingGroup;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.lab.measure.Experiment;
import lowcrest.lab.measure.Observer;
import lowcrest.link.FeedbackSink;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Target;
import lowcrest.report.Report;
import org.jspecify.annotations.Nullable;

/** The receiving end of {@code measure}, and the files that it writes. */
final class ReceivingEnd {
    static final SettingGroup FILES = SettingGroup.of(
            LinkOptions.RECORD.help("Keep what the receiver heard; as SigMF, with every setting."),
            LabOptions.SYMBOLS,
            LabOptions.SENT_SYMBOLS,
            LinkOptions.SAVE_CHANNEL,
            RunOptions.CSV.help("Write a row for every frame, found or not."));

    final Observer observer;
    private final Job job;
    private final ExperimentOptions.Plan plan;
    private final Outputs outputs;
    private final SavedChannel channel = new SavedChannel();
    private final SampleSink channelTap;
    private final List<RecordingOutput> symbolFiles = new ArrayList<>();
    private @Nullable RecordingOutput recording;

    ReceivingEnd(Job job, ExperimentOptions.Plan plan, FeedbackSink answers, Outputs outputs) throws IOException {
        this.job = job;
        this.plan = plan;
        this.outputs = outputs;
        SampleSink heard = stageSymbols(LabOptions.SYMBOLS);
        SampleSink sent = stageSymbols(LabOptions.SENT_SYMBOLS);
        Experiment experiment = plan.experiment();
        observer = new Observer(experiment, answers, (got, meant, count) -> {
            heard.accept(got, count);
            sent.accept(meant, count);
        });
        channelTap = channel.start(job.values(), experiment.profile(), experiment.ofLastStep(), outputs);
        job.stageCsv(outputs);
    }

    /** Stages the file of {@code --record}, if one is named, with the experiment's settings and circumstances. */
    Optional<RecordingOutput> record(Metadata metadata, Datatype natural, Map<String, Object> circumstances)
            throws IOException {
        if (job.has(LinkOptions.RECORD)) {
            recording = stage(LinkOptions.RECORD, natural, plan.describe(metadata, circumstances));
        }
        return Optional.ofNullable(recording);
    }

    void hear(Samples samples, int count) {
        observer.hear(samples, count);
        channelTap.accept(samples, count);
    }

    /** Finishes the measurement, and keeps its files. */
    Job.Outcome conclude() {
        MeasureReport result = new MeasureReport(plan, observer.finish(), observer);
        Report report = result.report(job::warn);
        if (job.has(RunOptions.CSV)) {
            report.csv(result.frames());
        }
        if (recording != null) {
            recording.keep(job::warn);
            report.line("recorded", recording.target.name());
        }
        symbolFiles.forEach(output -> output.keep(job::warn));
        channel.keep(report, job::warn);
        return new Job.Outcome(report, result.failure());
    }

    private SampleSink stageSymbols(Setting<Path> file) throws IOException {
        if (!job.has(file)) {
            return (samples, count) -> {};
        }
        RecordingOutput output =
                stage(file, Datatype.CF32, Metadata.of(OptionalDouble.empty(), OptionalDouble.empty()));
        symbolFiles.add(output);
        return output.writer::write;
    }

    private RecordingOutput stage(Setting<Path> file, Datatype natural, Metadata metadata) throws IOException {
        return new RecordingOutput(outputs, Target.of(job.get(file), Optional.empty(), natural), metadata).heard();
    }
}
