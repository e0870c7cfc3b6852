package lowcrest.cli.measure;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import lowcrest.cli.options.SchemeRows;
import lowcrest.cli.sweep.SchemeOptions;
import lowcrest.coding.Code;
import lowcrest.config.CodeSpec;
import lowcrest.config.ConfigFile;
import lowcrest.config.ModeOptions;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SettingGroup;
import lowcrest.config.SweepOptions;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.io.Json;
import lowcrest.lab.measure.Experiment;
import lowcrest.lab.measure.Summary;
import lowcrest.modem.Scheme;
import lowcrest.recording.Metadata;
import lowcrest.recording.Recording;
import lowcrest.waveform.Profile;

/** The options that both ends of a measurement share. A recording of it keeps them, and those that are typed win. */
record ExperimentOptions(Values values) {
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

        /** Adds the settings to a recording's metadata, with whatever else tells how the run was made. */
        Metadata describe(Metadata metadata, Map<String, Object> circumstances) {
            Map<String, Object> settings = new LinkedHashMap<>();
            settings.put("version", VERSION);
            settings.put("waveform", distinct(SchemeRows::waveformAsTyped));
            settings.put("modulation", distinct(scheme -> scheme.modulation().label()));
            settings.put("code", code);
            settings.put("frame-bytes", experiment.frameBytes());
            settings.put("frames", experiment.frames());
            settings.put("training-spacing", experiment.trainingSpacing());
            settings.put("seed", experiment.seed());
            settings.put("step-key", stepKey);
            settings.put(
                    "steps",
                    experiment.steps().stream()
                            .map(step -> Double.isFinite(step) ? (Object) step : "unset")
                            .toList());
            settings.putAll(circumstances);
            return metadata.withProfile(ProfileOptions.describe(experiment.profile()))
                    .with(KEY, settings);
        }

        private List<String> distinct(Function<Scheme, String> name) {
            return experiment.schemes().stream().map(name).distinct().toList();
        }
    }

    static final SettingGroup ALL = SettingGroup.of(
            SchemeOptions.ALL,
            ModeOptions.FRAME_CODE,
            ModeOptions.FRAME_BYTES.usual(1000).help("Each frame's payload (default: {})."),
            SweepOptions.FRAMES.usual(200).help("Of each waveform at each step (default: {})."),
            ModeOptions.TRAINING_SPACING);

    Plan plan(String stepKey, double[] steps) throws IOException {
        return plan(ProfileOptions.resolve(values), stepKey, steps);
    }

    /** Reads the plan that a recording keeps. The given steps replace its own only if they were typed, or it has none. */
    Plan plan(Recording recording, String stepKey, double[] steps) throws IOException {
        Profile shape = ProfileOptions.resolve(values, recording.metadata().profile());
        JsonNode kept = Json.MAPPER.valueToTree(recording.metadata().other().getOrDefault(KEY, Map.of()));
        if (kept.isEmpty()) {
            return plan(shape, stepKey, steps);
        } else if (kept.path("version").asInt() != VERSION) {
            throw new BadInput(recording.name() + " is a measurement of version " + kept.path("version")
                    + ", and this lowcrest reads version " + VERSION);
        }
        Map<String, String> recorded = new HashMap<>();
        for (String name : SettingGroup.of(ALL, RunOptions.SEED).names()) {
            recorded.put(name, ConfigFile.text(kept.path(name)));
        }
        double[] keptSteps = kept.path("steps")
                .valueStream()
                .mapToDouble(step -> step.isNumber() ? step.asDouble() : Double.NaN)
                .toArray();
        if (keptSteps.length == 0) {
            throw new BadInput(recording.name() + " has no steps under " + KEY);
        }
        String keptKey = Parts.oneOf(
                "step-key in " + recording.name(),
                kept.path("step-key").asText(),
                "tx_gain_db",
                "set_snr_db",
                "peak_snr_db");
        return new ExperimentOptions(values.withRecorded(recorded))
                .plan(shape, keptKey, values.isTyped(RadioOptions.TX_GAIN) ? steps : keptSteps);
    }

    private Plan plan(Profile shape, String stepKey, double[] steps) {
        CodeSpec codeSpec = new ModeOptions(values).code(Code.CONV_1_2);
        return new Plan(
                new Experiment(
                        shape,
                        codeSpec.over(SchemeOptions.schemes(values)),
                        codeSpec.code(),
                        values.get(ModeOptions.FRAME_BYTES),
                        values.get(ModeOptions.TRAINING_SPACING),
                        values.get(SweepOptions.FRAMES),
                        DoubleStream.of(steps).boxed().toList(),
                        values.get(RunOptions.SEED)),
                stepKey,
                codeSpec.label());
    }
}
