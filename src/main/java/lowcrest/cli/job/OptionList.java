package lowcrest.cli.job;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lowcrest.config.Setting;
import lowcrest.config.Setting.Trait;
import lowcrest.config.SettingGroup;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** The options in a command's help: the common ones first, and then the rest under their topics. */
public final class OptionList {
    /** What a first run is likely to need, besides what is required. */
    public static final Set<String> COMMON = Set.of(
            "output",
            "radio",
            "tx-radio",
            "rx-radio",
            "frequency",
            "feedback",
            "waveform",
            "channel",
            "snr",
            "duration",
            "pa",
            "aclr",
            "listen",
            "deliver",
            "tun",
            "address",
            "input",
            "save",
            "live",
            "json",
            "report");

    /** So few are one list. */
    private static final int MOST_UNGROUPED = 16;

    private OptionList() {}

    /** Has a command's help list these settings so. */
    static void install(CommandSpec spec, SettingGroup settings) {
        if (settings.settings().size() > MOST_UNGROUPED) {
            spec.usageMessage()
                    .sectionMap()
                    .put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, help -> render(help, settings));
        }
    }

    private static String render(CommandLine.Help help, SettingGroup settings) {
        List<OptionSpec> common = new ArrayList<>();
        Map<Topic, List<OptionSpec>> topics = new LinkedHashMap<>();
        for (Setting<?> setting :
                settings.only(setting -> !setting.is(Trait.OPERAND)).settings()) {
            // Alternatives stay together, since the help of each goes on from the one before.
            List<Setting<?>> rivals = settings.only(setting::rivals).settings();
            boolean first =
                    rivals.stream().anyMatch(rival -> rival.is(Trait.REQUIRED) || COMMON.contains(rival.name()));
            (first ? common : topics.computeIfAbsent(Topic.of(rivals.get(0)), topic -> new ArrayList<>()))
                    .add(help.commandSpec().findOption(setting.name()));
        }
        // What all commands share comes last.
        List<OptionSpec> last = Objects.requireNonNullElseGet(topics.remove(Topic.RUN), ArrayList::new);
        help.commandSpec().options().stream()
                .filter(option -> option.usageHelp() || option.versionHelp())
                .forEach(last::add);
        topics.put(Topic.RUN, last);

        StringBuilder text = new StringBuilder(section(help, "Common options", common));
        topics.forEach((topic, options) -> text.append(section(help, topic.heading, options)));
        return text.toString();
    }

    private static String section(CommandLine.Help help, String heading, List<OptionSpec> options) {
        return help.createHeading("%n" + heading + ":%n") + help.optionListExcludingGroups(options);
    }
}
