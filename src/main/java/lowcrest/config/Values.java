package lowcrest.config;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import lowcrest.config.Setting.Trait;
import lowcrest.fault.BadInput;

/**
 * The values of a group of settings; immutable. One that was <em>typed</em>, on the command line or through the library, beats one
 * that is <em>stored</em> in a configuration or a recording, which beats the default.
 */
public final class Values {
    private final SettingGroup group;
    private final Map<String, List<String>> typed;
    private final Map<String, String> stored;

    /** Takes texts by their settings' names, passes over those outside the group, and refuses any that cannot be read. */
    public Values(SettingGroup group, Map<String, List<String>> typed, Map<String, String> stored) {
        this.group = group;
        this.typed = new LinkedHashMap<>(typed);
        this.stored = new HashMap<>(stored);
        this.typed.keySet().removeIf(name -> group.named(name).isEmpty());
        this.stored.keySet().removeIf(name -> group.named(name).isEmpty());
        group.settings().forEach(setting -> given(setting).forEach(text -> setting.read(text, setting::parse)));
    }

    /** With these values typed, and none stored. */
    public static Values of(SettingGroup group, Map<String, String> typed) {
        Map<String, List<String>> lists = new LinkedHashMap<>();
        typed.forEach((name, text) -> lists.put(name, List.of(text)));
        return new Values(group, lists, Map.of());
    }

    public SettingGroup group() {
        return group;
    }

    /** The texts that were typed, by name and in their order. */
    public Map<String, List<String>> typed() {
        return Collections.unmodifiableMap(typed);
    }

    /** The value that was given, or else the default that the setting has in this group. */
    public <T> Optional<T> find(Setting<T> setting) {
        return given(setting).stream()
                .reduce((earlier, later) -> later)
                .or(() -> group.named(setting.name()).orElse(setting).usual())
                .map(setting::parse);
    }

    /** Returns the value of a setting that has a default, is required, or is known to have been given. */
    public <T> T get(Setting<T> setting) {
        return find(setting).orElseThrow(() -> new IllegalStateException(setting + " has no value"));
    }

    /** Returns a number, and refuses one outside these bounds. {@code unit} is empty, or starts with a space. */
    public <T extends Number> T within(Setting<T> setting, long least, long most, String unit) {
        T value = get(setting);
        if (!(value.doubleValue() >= least && value.doubleValue() <= most)) {
            throw new BadInput(setting + " must be from " + least + " to " + most + unit + ", got " + value);
        }
        return value;
    }

    /** Every value that was given, in turn. */
    public <T> List<T> all(Setting<T> setting) {
        return given(setting).stream().map(setting::parse).toList();
    }

    public OptionalDouble optionalDouble(Setting<Double> setting) {
        return find(setting).stream().mapToDouble(Double::doubleValue).findFirst();
    }

    public OptionalInt optionalInt(Setting<Integer> setting) {
        return find(setting).stream().mapToInt(Integer::intValue).findFirst();
    }

    /** Whether it was given, typed or stored. */
    public boolean has(Setting<?> setting) {
        return !given(setting).isEmpty();
    }

    public boolean isTyped(Setting<?> setting) {
        return typed.containsKey(setting.name());
    }

    /** Whether it is stored, but does not count because an alternative to it was typed. */
    public boolean isOverruled(Setting<?> setting) {
        return !isTyped(setting)
                && group.only(setting::rivals).settings().stream().anyMatch(this::isTyped);
    }

    /** Whether it was given and counts before its alternatives. Two that were both typed, or both only stored, are refused. */
    public boolean wins(Setting<?> setting) {
        List<Setting<?>> given = group.only(other -> other.rivals(setting) && has(other) && !isOverruled(other))
                .settings();
        if (given.size() > 1) {
            throw new BadInput("give " + given.get(0) + " or " + given.get(1) + ", not both");
        }
        return has(setting) && !isOverruled(setting);
    }

    /** Reads a setting that is on or off. */
    public boolean isOn(Setting<String> setting) {
        return oneOf(setting, "on", "off").equals("on");
    }

    /** Reads a setting that is one of these words. A configuration may write on and off as TOML's booleans. */
    public String oneOf(Setting<String> setting, String... words) {
        String text = get(setting);
        return Parts.oneOf(
                "setting for " + setting, text.equals("true") ? "on" : text.equals("false") ? "off" : text, words);
    }

    /** Refuses any of these that was typed. A configuration may hold settings for other uses, so its values pass. */
    public void refuseTyped(String why, SettingGroup... unused) {
        for (Setting<?> setting : SettingGroup.of(unused).settings()) {
            if (isTyped(setting)) {
                throw new BadInput(setting + " " + why);
            }
        }
    }

    /** Refuses any setting with this trait that was typed. */
    public void refuseTyped(String why, Trait trait) {
        refuseTyped(why, group.only(setting -> setting.is(trait)));
    }

    /** A copy in which this value was typed. */
    public Values with(Setting<?> setting, Object value) {
        Map<String, List<String>> changed = new LinkedHashMap<>(typed);
        changed.put(setting.name(), List.of(value.toString()));
        return new Values(SettingGroup.of(setting, group), changed, stored);
    }

    /** A copy in which this setting was not given. */
    public Values without(Setting<?> setting) {
        return new Values(group.only(other -> !other.name().equals(setting.name())), typed, stored);
    }

    /** A copy in which a recording's values take the place of a configuration's. */
    public Values withRecorded(Map<String, String> recorded) {
        Map<String, String> changed = new HashMap<>(stored);
        changed.putAll(recorded);
        return new Values(group, typed, changed);
    }

    /** A copy with no stored values. */
    public Values onlyTyped() {
        return new Values(group, typed, Map.of());
    }

    private List<String> given(Setting<?> setting) {
        String text = stored.get(setting.name());
        return typed.getOrDefault(setting.name(), text == null ? List.of() : List.of(text));
    }
}
