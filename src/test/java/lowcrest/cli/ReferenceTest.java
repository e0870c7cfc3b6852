package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import lowcrest.Goldens;
import lowcrest.cli.job.Arguments;
import lowcrest.cli.job.OptionList;
import lowcrest.cli.job.Topic;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.OptionSpec;

/** The help and the reference, which both come from the settings. */
class ReferenceTest {
    @Test
    void theCommittedReferenceIsWhatTheSettingsGive() throws IOException {
        String fresh = Reference.text();
        Path file = Files.writeString(Files.createDirectories(Goldens.TODAY).resolve("reference.md"), fresh);
        assertTrue(
                fresh.equals(Files.readString(Path.of("docs/reference.md")).replace("\r\n", "\n")),
                "it is stale: cp " + file + " docs/reference.md");
    }

    @Test
    void everyOptionIsInItsCommandsHelpOnce() {
        Reference.jobs().forEach((name, job) -> {
            String help = Run.of(name + " --help").out().split("Examples?:", 2)[0];
            for (OptionSpec option : job.spec.options()) {
                Pattern entry =
                        Pattern.compile("(?m)^  (-\\w, |    )(--[\\w-]+, )?" + option.longestName() + "(?![\\w-])");
                assertEquals(1, entry.matcher(help).results().count(), name + " " + option.longestName());
            }
        });
    }

    @Test
    void aLongHelpStartsWithAFewCommonOptionsAndGroupsTheRest() {
        List<String> sections = List.of(Run.of("link --help").out().split("\\R\\R"));
        String common = sections.get(1);
        assertTrue(
                common.startsWith("Common options:") && common.contains("--output") && common.contains("--pa="),
                common);
        assertTrue(common.lines().filter(line -> line.matches(" {2,6}-.*")).count() <= 20, common);
        assertTrue(common.matches("(?s).*--aclr=[^=]*--backoff=.*"), "alternatives stay together");
        // The second is declared by a class that is not public, and the third is reworded.
        Map.of(
                        "--doppler",
                        Topic.AIR,
                        "--sir",
                        Topic.AIR,
                        "--csv",
                        Topic.LINK,
                        "--bandwidth",
                        Topic.RADIO,
                        "--seed",
                        Topic.RUN)
                .forEach((option, topic) -> assertTrue(
                        sections.stream()
                                .anyMatch(section -> section.startsWith(topic.heading + ":")
                                        && section.contains("      " + option + "=")),
                        option));
        assertTrue(Arguments.keysOf(Main.everyCommand()).containsAll(OptionList.COMMON));
    }
}
