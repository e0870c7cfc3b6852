package lowcrest.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import lowcrest.fault.BadInput;
import lowcrest.waveform.WaveformSettings;

/** A part as users name it: {@code name} or {@code name:key=value,key=value}. */
public final class PartSpec implements WaveformSettings {
    private final String name;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();

    public PartSpec(String text) {
        int colon = text.indexOf(':');
        name = nameOf(text);
        for (String setting :
                colon < 0 ? new String[0] : text.substring(colon + 1).split(",", -1)) {
            String[] pair = setting.split("=", 2);
            if (pair.length != 2 || settings.put(pair[0].strip().toLowerCase(Locale.ROOT), pair[1].strip()) != null) {
                throw new BadInput("'" + text + "' is not of the form name:key=value,key=value, with each key once");
            }
        }
    }

    /** Returns the name before any colon, without reading what follows it. */
    static String nameOf(String text) {
        return text.split(":", -1)[0].strip().toLowerCase(Locale.ROOT);
    }

    /** Splits a list at its commas. Commas also separate settings, so an item with = and no : joins the part before it. */
    public static List<String> split(String list) {
        List<String> parts = new ArrayList<>();
        for (String item : list.split(",", -1)) {
            String last = parts.isEmpty() ? "" : parts.get(parts.size() - 1);
            if (item.contains("=") && !item.contains(":") && last.contains(":")) {
                parts.set(parts.size() - 1, last + "," + item.strip());
            } else {
                parts.add(item.strip());
            }
        }
        return parts;
    }

    public String name() {
        return name;
    }

    @Override
    public double number(String key, double fallback) {
        return parsed(key, fallback, Quantities::number);
    }

    @Override
    public double decibels(String key, double fallback) {
        return parsed(key, fallback, Quantities::decibels);
    }

    public double hertz(String key, double fallback) {
        return parsed(key, fallback, Quantities::hertz);
    }

    public double seconds(String key, double fallback) {
        return parsed(key, fallback, Quantities::seconds);
    }

    public int count(String key, int fallback) {
        return (int) parsed(key, fallback, Quantities::count);
    }

    public boolean hasSettings() {
        return !settings.isEmpty();
    }

    private double parsed(String key, double fallback, ToDoubleFunction<String> parser) {
        asked.add(key);
        String value = settings.get(key);
        try {
            return value == null ? fallback : parser.applyAsDouble(value);
        } catch (BadInput e) {
            throw new BadInput(name + ":" + key + ": " + e.getMessage(), e);
        }
    }

    @Override
    public String word(String key, String fallback) {
        return verbatim(key, fallback).toLowerCase(Locale.ROOT);
    }

    /** A word whose case matters. */
    public String verbatim(String key, String fallback) {
        asked.add(key);
        String value = settings.get(key);
        if (value != null && value.isEmpty()) {
            throw new BadInput(name + ":" + key + " needs a value");
        }
        return value == null ? fallback : value;
    }

    /** Every setting, for a part that takes whatever keys it is given. */
    public Map<String, Double> numbers() {
        Map<String, Double> numbers = new LinkedHashMap<>();
        settings.keySet().forEach(key -> numbers.put(key, decibels(key, 0)));
        return numbers;
    }

    /** Returns the part that was built from these settings, unless one of them was never asked for. */
    public <T> T checked(T part) {
        for (String key : settings.keySet()) {
            if (!asked.contains(key)) {
                throw new BadInput(name + " has no setting '" + key + "'; it has "
                        + (asked.isEmpty() ? "none" : String.join(", ", asked)));
            }
        }
        return part;
    }
}
