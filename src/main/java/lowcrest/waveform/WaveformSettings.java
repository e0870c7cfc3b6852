package lowcrest.waveform;

import java.util.List;
import java.util.Map;
import lowcrest.fault.BadInput;

/** The {@code key=value} settings that a user gave with a waveform's name. */
public interface WaveformSettings {
    WaveformSettings DEFAULTS = of(Map.of());

    double number(String key, double fallback);

    /** A number that may be typed with its unit. */
    default double decibels(String key, double fallback) {
        return number(key, fallback);
    }

    /** A whole number within bounds. */
    default int whole(String key, int fallback, int least, int most) {
        double value = number(key, fallback);
        if (!(value >= least && value <= most && value == Math.rint(value))) {
            throw new BadInput(key + " must be a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    /** In lower case. */
    String word(String key, String fallback);

    /** The first choice is the default. */
    default String choice(String key, String... choices) {
        String word = word(key, choices[0]);
        if (!List.of(choices).contains(word)) {
            throw new BadInput(key + " must be " + String.join(" or ", choices) + ", got '" + word + "'");
        }
        return word;
    }

    /** Settings made by a program: each value is a number or a word. */
    static WaveformSettings of(Map<String, ?> values) {
        return new WaveformSettings() {
            @Override
            public double number(String key, double fallback) {
                return values.get(key) instanceof Number number ? number.doubleValue() : fallback;
            }

            @Override
            public String word(String key, String fallback) {
                return values.get(key) instanceof String word ? word : fallback;
            }
        };
    }
}
