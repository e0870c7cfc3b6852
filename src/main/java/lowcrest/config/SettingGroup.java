package lowcrest.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Settings in the order in which help lists them. One {@link Setting} is a group of its own. */
public interface SettingGroup {
    List<Setting<?>> settings();

    /** Joins groups. A setting that comes again replaces the earlier one in its place, which is how a command rewords one of a group. */
    static SettingGroup of(SettingGroup... parts) {
        Map<String, Setting<?>> byName = new LinkedHashMap<>();
        for (SettingGroup part : parts) {
            part.settings().forEach(setting -> byName.put(setting.name(), setting));
        }
        List<Setting<?>> joined = List.copyOf(byName.values());
        return () -> joined;
    }

    /** Those of its settings that pass a test. */
    default SettingGroup only(Predicate<Setting<?>> test) {
        return () -> settings().stream().filter(test).toList();
    }

    default Optional<Setting<?>> named(String name) {
        return settings().stream()
                .filter(setting -> setting.name().equals(name))
                .findFirst();
    }

    default Set<String> names() {
        return settings().stream().map(Setting::name).collect(Collectors.toSet());
    }
}
