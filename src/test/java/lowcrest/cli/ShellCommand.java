package lowcrest.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One simple command, read from the little of the shell's language that the manual uses. */
record ShellCommand(List<String> words, boolean inBackground) {
    private static final Pattern WORD = Pattern.compile("#.*|&&|[|&;]|(?:\"[^\"]*\"|'[^']*'|[^\\s|&;\"'])+");
    private static final Pattern ASSIGNMENT = Pattern.compile("\\s*(\\w+)=(\"[^\"]*\"|\\S*)\\s*");
    private static final Pattern VARIABLE = Pattern.compile("\\$(\\w+)");
    private static final Set<String> SEPARATORS = Set.of("&&", "|", "&", ";");

    static String joinContinued(String script) {
        return script.replaceAll("\\\\\n", " ").replaceAll("\\| *\n", "| ");
    }

    static List<ShellCommand> read(String script) {
        Map<String, String> variables = new HashMap<>();
        List<ShellCommand> commands = new ArrayList<>();
        for (String line : joinContinued(script).lines().toList()) {
            Matcher assignment = ASSIGNMENT.matcher(line);
            if (assignment.matches()) {
                variables.put(assignment.group(1), unquoted(assignment.group(2)));
            } else {
                split(expand(line, variables), commands);
            }
        }
        return commands;
    }

    private static String expand(String line, Map<String, String> variables) {
        return VARIABLE.matcher(line)
                .replaceAll(name -> Matcher.quoteReplacement(variables.getOrDefault(name.group(1), name.group())));
    }

    private static void split(String line, List<ShellCommand> commands) {
        List<String> words = new ArrayList<>();
        for (String word : WORD.matcher(line).results().map(MatchResult::group).toList()) {
            if (SEPARATORS.contains(word)) {
                commands.add(new ShellCommand(List.copyOf(words), word.equals("&")));
                words.clear();
            } else if (!word.startsWith("#")) {
                words.add(unquoted(word));
            }
        }
        if (!words.isEmpty()) {
            commands.add(new ShellCommand(List.copyOf(words), false));
        }
    }

    private static String unquoted(String word) {
        return word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2");
    }

    /** Whether it starts lowcrest, perhaps through another program such as {@code sudo}. */
    boolean isLowcrest() {
        return launcher() >= 0;
    }

    List<String> arguments() {
        return words.subList(launcher() + 1, words.size());
    }

    private int launcher() {
        return IntStream.range(0, words.size() - 1)
                .filter(n -> words.get(n).matches("(\\./|.*bin/)?lowcrest"))
                .findFirst()
                .orElse(-1);
    }

    /** The words, with one spelling for every path to the launcher. */
    String text() {
        List<String> plain = new ArrayList<>(words);
        if (isLowcrest()) {
            plain.set(launcher(), "lowcrest");
        }
        return String.join(" ", plain);
    }
}
