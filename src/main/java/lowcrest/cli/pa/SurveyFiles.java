package lowcrest.cli.pa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lowcrest.amplifier.Conditions;
import lowcrest.amplifier.fit.Pair;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingOutput;
import lowcrest.dsp.Samples;
import lowcrest.recording.Datatype;
import lowcrest.recording.Metadata;
import lowcrest.recording.Target;
import org.apache.commons.io.function.Uncheck;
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
            file.keep(text);
        }
    }

    /** Writes a pair as {@code NAME-drive} and {@code NAME-capture}, which {@code pa fit} takes. */
    void write(String name, Pair pair, Conditions conditions) {
        String captured = "The mean of " + (int) pair.loops() + " loops, aligned with the drive";
        write(name + "-drive", pair.input(), conditions, "One period of the drive");
        write(name + "-capture", pair.output(), conditions, captured);
    }

    private void write(String name, Samples samples, Conditions conditions, String description) {
        if (folder == null) {
            return;
        }
        Path file = folder.resolve(name);
        Target target = Target.of(file, Optional.empty(), Datatype.CF32);
        Metadata metadata = RecordingOutput.described(conditions.sampleRateHz(), conditions.frequencyHz(), description);
        Uncheck.run(
                () -> new RecordingOutput(outputs, target, metadata).keep(samples, lost -> {}),
                () -> "cannot write " + file);
    }
}
