package lowcrest.cli;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import lowcrest.waveform.WaveformSettings;

/** A part as users name it: {@code name} or {@code name:key=value,key=value}. */
final class PartSpec implements WaveformSettings {
    private final String name;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();

    PartSpec(String text) {
        int colon = text.indexOf(':');
        name = (colon < 0 ? text : text.substring(0, colon)).strip().toLowerCase(Locale.ROOT);
        for (String setting :
                colon < 0 ? new String[0] : text.substring(colon + 1).split(",", -1)) {
            String[] pair = setting.split("=", 2);
            if (pair.length != 2 || settings.put(pair[0].strip().toLowerCase(Locale.ROOT), pair[1].strip()) != null) {
                throw new IllegalArgumentException(
                        "'" + text + "' is not of the form name:key=value,key=value, with each key once");
            }
        }
    }

    String name() {
        return name;
    }

    @Override
    public double number(String key, double fallback) {
        asked.add(key);
        String value = settings.get(key);
        try {
            return value == null ? fallback : Quantities.decibels(value);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ":" + key + ": " + e.getMessage(), e);
        }
    }

    /** Every setting, for a part that takes whatever keys it is given. */
    Map<String, Double> numbers() {
        Map<String, Double> numbers = new LinkedHashMap<>();
        settings.keySet().forEach(key -> numbers.put(key, number(key, 0)));
        return numbers;
    }

    /** Returns the part that was built from these settings, unless one of them was never asked for. */
    <T> T checked(T part) {
        for (String key : settings.keySet()) {
            if (!asked.contains(key)) {
                throw new IllegalArgumentException(name + " has no setting '" + key + "'; it has "
                        + (asked.isEmpty() ? "none" : String.join(", ", asked)));
            }
        }
        return part;
    }
}
