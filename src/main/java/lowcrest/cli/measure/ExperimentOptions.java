package lowcrest.cli.measure;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.options.FrameCodeOption;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.cli.options.TrainingOption;
import lowcrest.cli.sweep.SchemeOptions;
import lowcrest.config.CodeSpec;
import lowcrest.config.Parts;
import lowcrest.fault.BadInput;
import lowcrest.lab.measure.Experiment;
import lowcrest.lab.measure.Summary;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that both ends of a measurement share. A recording of it keeps them, and those that are typed win. */
final class ExperimentOptions {
    private static final String KEY = "lowcrest:measure";
    private static final int VERSION = 1;

    /** An experiment, and the JSON key of what its steps change. */
    record Plan(Experiment experiment, String stepKey, String code) {
        double stepOf(Summary summary) {
            return experiment.steps().get(summary.step());
        }

        String stepLabel() {
            return stepKey.equals("tx_gain_db")
                    ? "transmit gain, dB"
                    : stepKey.equals("set_snr_db") ? "set SNR, dB" : "peak SNR, dB";
        }
    }

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Mixin
    SchemeOptions schemes = new SchemeOptions();

    @Mixin
    FrameCodeOption code = new FrameCodeOption();

    @Option(
            names = "--frame-bytes",
            order = 13,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Each frame's payload (default: 1000).")
    int frameBytes = 1000;

    @Option(
            names = "--frames",
            order = 13,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Of each waveform at each step (default: 200).")
    int frames = 200;

    @Mixin
    TrainingOption training = new TrainingOption();

    @Mixin
    ProfileOptions profile = new ProfileOptions();

    Plan plan(String stepKey, double[] steps, long seed) throws IOException {
        return plan(profile.resolve(), stepKey, steps, seed);
    }

    /** Of a recording. The steps and the seed are what the options say, and count only if it does not. */
    Plan plan(Recording recording, String stepKey, double[] steps, long seed) throws IOException {
        Profile shape = profile.resolve(recording.metadata().profile());
        JsonNode kept =
                new ObjectMapper().valueToTree(recording.metadata().other().getOrDefault(KEY, Map.of()));
        if (kept.isEmpty()) {
            return plan(shape, stepKey, steps, seed);
        } else if (kept.path("version").asInt() != VERSION) {
            throw new BadInput(recording.name() + " is a measurement of version " + kept.path("version")
                    + ", and this lowcrest reads version " + VERSION);
        }
        schemes.waveforms = either("--waveform", schemes.waveforms, texts(kept.path("waveform")));
        schemes.modulations = either("--modulation", schemes.modulations, texts(kept.path("modulation")));
        code.name = either("--code", code.name, kept.path("code").asText());
        frameBytes =
                either("--frame-bytes", frameBytes, kept.path("frame-bytes").asInt());
        frames = either("--frames", frames, kept.path("frames").asInt());
        training.spacing = either(
                "--training-spacing",
                training.spacing,
                kept.path("training-spacing").asInt());
        double[] keptSteps = kept.path("steps")
                .valueStream()
                .mapToDouble(step -> step.isNumber() ? step.asDouble() : Double.NaN)
                .toArray();
        if (keptSteps.length == 0) {
            throw new BadInput(recording.name() + " has no steps under " + KEY);
        }
        return plan(
                shape,
                Parts.oneOf(
                        "step-key in " + recording.name(),
                        kept.path("step-key").asText(),
                        "tx_gain_db",
                        "set_snr_db",
                        "peak_snr_db"),
                either("--tx-gain", steps, keptSteps),
                either("--seed", seed, kept.path("seed").asLong()));
    }

    /** With the settings, and whatever else tells how the run was made. */
    static Metadata describe(Metadata metadata, Plan plan, Map<String, Object> circumstances) {
        Experiment experiment = plan.experiment;
        Map<String, Object> settings = new LinkedHashMap<>();
        settings.put("version", VERSION);
        settings.put(
                "waveform",
                experiment.schemes().stream()
                        .map(SchemeOptions::waveformOf)
                        .distinct()
                        .toList());
        settings.put(
                "modulation",
                experiment.schemes().stream()
                        .map(scheme -> scheme.modulation().label())
                        .distinct()
                        .toList());
        settings.put("code", plan.code);
        settings.put("frame-bytes", experiment.frameBytes());
        settings.put("frames", experiment.frames());
        settings.put("training-spacing", experiment.trainingSpacing());
        settings.put("seed", experiment.seed());
        settings.put("step-key", plan.stepKey);
        settings.put(
                "steps",
                experiment.steps().stream()
                        .map(step -> Double.isFinite(step) ? (Object) step : "unset")
                        .toList());
        settings.putAll(circumstances);
        return metadata.withProfile(ProfileOptions.describe(experiment.profile()))
                .with(KEY, settings);
    }

    private Plan plan(Profile shape, String stepKey, double[] steps, long seed) {
        CodeSpec codeSpec = code.resolve();
        return new Plan(
                new Experiment(
                        shape,
                        codeSpec.over(schemes.schemes()),
                        codeSpec.code(),
                        frameBytes,
                        training.spacing,
                        frames,
                        DoubleStream.of(steps).boxed().toList(),
                        seed),
                stepKey,
                codeSpec.label());
    }

    private <T> T either(String option, T typed, T kept) {
        return ExclusiveOptions.typed(command, option) ? typed : kept;
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asText).toList();
    }
}
