package lowcrest.cli.job;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.LabOptions;
import lowcrest.config.LinkOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.PaOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RadioOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.SettingGroup;
import lowcrest.config.SignalOptions;
import lowcrest.config.SweepOptions;

/** A heading of the help. A setting belongs to the topic of the class that declares it, so a new one needs no entry here. */
public enum Topic {
    SIGNAL("Waveform, modulation and code", ModeOptions.class),
    AMPLIFIER("The amplifier and its drive", DriveOptions.class),
    AIR("Simulated air", AirOptions.class),
    LINK("The link", LinkOptions.class),
    FEEDBACK("Feedback and turns", FeedbackOptions.class),
    RADIO("Radios", RadioOptions.class),
    PROFILE("Bandwidth and profile", ProfileOptions.class),
    RECORDING("Recordings", RecordingOptions.class),
    SAMPLES("Levels, spans and spectra", SignalOptions.class),
    SWEEP("Sweeps and shards", SweepOptions.class),
    BENCH("Measuring an amplifier", PaOptions.class),
    LAB("Plans, experiments and benchmarks", LabOptions.class),
    RUN("Results and running", RunOptions.class),
    OTHER("Other options", Object.class);

    public final String heading;
    private final Class<?> declarer;

    Topic(String heading, Class<?> declarer) {
        this.heading = heading;
        this.declarer = declarer;
    }

    /** That of the setting or, for one that a command has reworded, of its original. */
    public static Topic of(Setting<?> setting) {
        Topic topic = Declared.TOPICS.get(setting);
        return topic != null ? topic : setting.original().map(Topic::of).orElse(OTHER);
    }

    /** The constants of its class that are single settings, or those that are groups. */
    private List<SettingGroup> constants(boolean single) {
        List<SettingGroup> groups = new ArrayList<>();
        for (Field field : declarer.getFields()) {
            if (field.getType() == (single ? Setting.class : SettingGroup.class)) {
                try {
                    groups.add((SettingGroup) field.get(null));
                } catch (IllegalAccessException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
        return groups;
    }

    /** Loaded only when help is asked for. */
    private static final class Declared {
        static final Map<Setting<?>, Topic> TOPICS = new HashMap<>();

        static {
            // A group may borrow another class's setting, so single settings come first.
            for (boolean single : List.of(true, false)) {
                for (Topic topic : values()) {
                    topic.constants(single)
                            .forEach(group -> group.settings().forEach(setting -> TOPICS.putIfAbsent(setting, topic)));
                }
            }
        }
    }
}
