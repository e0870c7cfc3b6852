package lowcrest.cli.job;

import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import lowcrest.cli.Main;
import picocli.CommandLine;

/**
 * Shows a setting that a message names between backticks as the option which sets it: `rate` becomes --rate. Both are of one length,
 * so text that has been laid out keeps its columns. Whatever the user typed, such as a file's name, is left as it is.
 */
public final class OptionNames {
    private static final String SETTING = "(?<![\\w/.`-])`([a-z][a-z0-9-]*)`(?![\\w/`-]|\\.\\w)";

    private final Set<String> commandsOwn;
    private final Pattern typedOrSetting;

    public OptionNames(CommandLine root, List<String> typed) {
        commandsOwn = Arguments.keysOf(root);
        typedOrSetting = Pattern.compile(typed.stream()
                        .filter(word -> word.contains("`"))
                        .map(word -> Pattern.quote(word.replaceFirst("^--[\\w-]+=", "")) + "|")
                        .collect(Collectors.joining())
                + SETTING);
    }

    /** For the project's own text, in which every name between backticks is a setting's. */
    public static String spellAll(String text) {
        return text.replaceAll(SETTING, "--$1");
    }

    public String spell(String text) {
        return text.indexOf('`') < 0
                ? text
                : typedOrSetting
                        .matcher(text)
                        .replaceAll(found -> found.group(1) != null && isOption(found.group(1))
                                ? "--$1"
                                : Matcher.quoteReplacement(found.group()));
    }

    /** Returns a writer that spells each string on its way to this one. */
    public PrintWriter on(PrintWriter writer) {
        return new PrintWriter(writer, /* autoFlush= */ true) {
            @Override
            public void write(String text) {
                super.write(spell(text));
            }
        };
    }

    private boolean isOption(String name) {
        return commandsOwn.contains(name) || EveryCommand.OPTIONS.contains(name);
    }

    /** Slow to load, and needed only by a message that points to another command. */
    private static final class EveryCommand {
        static final Set<String> OPTIONS = Arguments.keysOf(Main.everyCommand());
    }
}
