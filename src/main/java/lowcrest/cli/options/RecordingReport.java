package lowcrest.cli.options;

import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.recording.Origin;
import lowcrest.recording.Recording;
import lowcrest.recording.Stated;
import lowcrest.report.Report;

/** What a command's result says about a recording that it read. */
public final class RecordingReport {
    private RecordingReport() {}

    /** Adds the format, rate and frequency and where each was learnt, and gives the warnings. Call it after reading. */
    public static void describe(Recording recording, Report report, Consumer<String> warn) {
        String type = recording.datatype().label();
        report.value("format", recording.format())
                .value("datatype", type)
                .value("format_from", recording.formatOrigin().label())
                .line("format", stored(recording.format(), type) + from(recording.formatOrigin()));
        add(report, "sample_rate", "rate", recording.sampleRate(), "S/s");
        add(report, "frequency", "centre", recording.frequency(), "Hz");
        report.value("warnings", recording.warnings());
        recording.warnings().forEach(warn);
    }

    /** Refuses a recording in which no samples were found. */
    public static void requireSamples(Recording recording, long count) {
        if (count == 0) {
            throw new BadInput(recording.name() + " holds no samples");
        }
    }

    /** Such as {@code wav, cs16}. */
    static String stored(String format, String type) {
        return format.equals(type) || format.equals("text") ? format : format + ", " + type;
    }

    private static void add(Report report, String key, String label, Optional<Stated> stated, String unit) {
        Optional<String> text = stated.map(known -> Units.exactly(known.hz(), unit) + from(known.origin()));
        report.value(key + "_hz", stated.map(Stated::hz))
                .value(key + "_from", stated.map(Stated::origin).map(Origin::label))
                .line(label, text.orElse("not stated"));
    }

    private static String from(Origin origin) {
        return " (from the " + origin.label() + ")";
    }
}
