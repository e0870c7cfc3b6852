package lowcrest.cli.job;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lowcrest.config.ConfigFile;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.Setting.Trait;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Makes picocli's options from a command's settings, and the settings' values from what picocli has parsed. */
public final class Arguments {
    /** A configuration's values, as the parser's defaults. */
    public record Defaults(ConfigFile file) implements CommandLine.IDefaultValueProvider {
        /** The parser would expand ${...} in a default, so it is escaped. */
        @Override
        public @Nullable String defaultValue(ArgSpec argument) {
            String value = argument.isOption() ? file.values().get(nameOf(argument)) : null;
            return value == null ? null : value.replace("${", "$${");
        }
    }

    private static final String CONFIG = "--" + RunOptions.CONFIG.name();

    private Arguments() {}

    /** Gives a command and its subcommands their options, and returns it. */
    public static CommandLine declare(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        if (spec.userObject() instanceof Job job) {
            job.values().group().settings().forEach(setting -> spec.add(argument(setting)));
            OptionList.install(spec, job.values().group());
        }
        command.getSubcommands().values().forEach(Arguments::declare);
        return command;
    }

    /** The configuration that is named. It is found ahead of parsing, which needs its values. An endless argument is refused here too. */
    public static Optional<Path> configIn(String[] args) {
        String path = null;
        for (int n = 0; n < args.length && !args[n].equals("--"); n++) {
            ConfigFile.requireShort("argument " + (n + 1), args[n]);
            if (args[n].equals(CONFIG) && n + 1 < args.length) {
                path = args[n + 1];
            } else if (args[n].startsWith(CONFIG + "=")) {
                path = args[n].substring(CONFIG.length() + 1);
            }
        }
        return Optional.ofNullable(path).map(Path::of);
    }

    /** The keys that a configuration may have for this command and its subcommands. */
    public static Set<String> keysOf(CommandLine command) {
        Set<String> keys = new HashSet<>();
        command.getSubcommands().values().forEach(child -> keys.addAll(keysOf(child)));
        command.getCommandSpec().options().forEach(option -> keys.add(nameOf(option)));
        keys.removeAll(List.of("help", "version", RunOptions.CONFIG.name()));
        return keys;
    }

    /** Collects the typed and the configured values of a command that has been parsed. */
    static Values values(CommandSpec command, SettingGroup settings) {
        Map<String, List<String>> typed = new LinkedHashMap<>();
        for (ArgSpec argument : command.commandLine().getParseResult().matchedArgs()) {
            // The parser turns a flag against its default, which may be a configuration's "true".
            boolean bareFlag = argument.arity().max() == 0
                    && argument.originalStringValues().contains("");
            typed.put(nameOf(argument), bareFlag ? List.of("true") : texts(argument.getValue()));
        }
        return new Values(
                settings,
                typed,
                command.defaultValueProvider() instanceof Defaults defaults ? defaults.file.values() : Map.of());
    }

    private static List<String> texts(Object value) {
        return (value instanceof List<?> list ? list.stream() : Stream.of(value))
                .map(String::valueOf)
                .toList();
    }

    private static String nameOf(ArgSpec argument) {
        return argument instanceof OptionSpec option ? option.longestName().substring(2) : argument.paramLabel();
    }

    /** The parser keeps each value as text, but checks it, so that a refusal names the option and points to the help. */
    private static ArgSpec argument(Setting<?> setting) {
        String help = OptionNames.spellAll(setting.help()).replace("%", "%%");
        Class<?> type = setting.is(Trait.REPEATED) ? List.class : String.class;
        CommandLine.ITypeConverter<String> check = text -> {
            try {
                setting.parse(text);
                return text;
            } catch (BadInput e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        };
        if (setting.is(Trait.OPERAND)) {
            return PositionalParamSpec.builder()
                    .index(setting.is(Trait.REPEATED) ? "0..*" : "0")
                    .arity(setting.is(Trait.REPEATED) ? "1..*" : setting.is(Trait.REQUIRED) ? "1" : "0..1")
                    .required(setting.is(Trait.REQUIRED))
                    .paramLabel(setting.label())
                    .description(help)
                    .type(type)
                    .auxiliaryTypes(String.class)
                    .converters(check)
                    .build();
        }
        OptionSpec.Builder option = OptionSpec.builder(
                        Stream.concat(setting.alias().stream(), Stream.of(setting.name()))
                                .map(name -> (name.length() == 1 ? "-" : "--") + name)
                                .toArray(String[]::new))
                .description(help)
                .required(setting.is(Trait.REQUIRED));
        if (setting.label().isEmpty()) {
            return option.type(boolean.class).build();
        }
        setting.bare().ifPresent(value -> option.arity("0..1").fallbackValue(value));
        return option.paramLabel(setting.label())
                .type(type)
                .auxiliaryTypes(String.class)
                .converters(check)
                .completionCandidates(setting.choices().isEmpty() ? null : setting.choices())
                .build();
    }
}
