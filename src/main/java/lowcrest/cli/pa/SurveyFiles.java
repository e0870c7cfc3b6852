package lowcrest.cli.pa;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.fit.Pair;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.config.RecordingOptions;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Target;
import org.jspecify.annotations.Nullable;

/** The folder that {@code pa measure} fills. An earlier run's results there are noticed before anything is transmitted. */
final class SurveyFiles {
    private final Outputs outputs;
    private final @Nullable Path folder;
    private final Map<String, Outputs.Staged> texts = new HashMap<>();

    SurveyFiles(Outputs outputs, @Nullable Path folder, boolean bypassed) throws IOException {
        this.outputs = outputs;
        this.folder = folder;
        if (folder != null) {
            outputs.makeFolder(folder);
            for (String name : bypassed ? List.of("floor.json") : List.of("model.json", "dpd.json")) {
                texts.put(name, outputs.stage(folder.resolve(name)));
            }
        }
    }

    Optional<Path> folder() {
        return Optional.ofNullable(folder);
    }

    void write(String name, String text) {
        Outputs.Staged file = texts.get(name);
        if (file != null) {
            file.write(text);
            file.keep();
        }
    }

    /** As {@code NAME-drive} and {@code NAME-capture}, which {@code pa fit} takes. */
    void write(String name, Pair pair, Conditions conditions) {
        write(name + "-drive", pair.input(), conditions, "One period of the drive");
        write(
                name + "-capture",
                pair.output(),
                conditions,
                "The mean of " + (int) pair.loops() + " loops, aligned with the drive");
    }

    private void write(String name, Samples samples, Conditions conditions, String description) {
        if (folder == null) {
            return;
        }
        try {
            RecordingOutput recording = new RecordingOutput(
                    outputs,
                    Target.of(folder.resolve(name), Optional.empty(), Datatype.CF32),
                    Metadata.of(
                                    OptionalDouble.of(conditions.sampleRateHz()),
                                    RecordingOptions.known(conditions.frequencyHz()))
                            .withDescription(description));
            recording.writer.write(samples, samples.capacity());
            recording.keep(lost -> {});
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + folder.resolve(name), e);
        }
    }
}
