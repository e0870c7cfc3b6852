package lowcrest.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Every way in which {@link ManualTest} departs from the manual. A command of lowcrest that no rule names runs as written. */
final class ManualRules {
    enum Treatment {
        AS_WRITTEN,
        /** Only parsed, if it is lowcrest's. */
        NEVER,
        /** Run only in the full check. */
        FULL,
        /** Started and stopped, and only in the full check. */
        FULL_ENDLESS,
        /** Started, asked for its page, and stopped. */
        ENDLESS;

        boolean runs(boolean full) {
            return this == AS_WRITTEN || this == ENDLESS || (full && this != NEVER);
        }
    }

    record Rule(Treatment treatment, Pattern pattern, String reason) {
        boolean matches(ShellCommand command) {
            return pattern.matcher(command.text()).find();
        }
    }

    /** The counts that are lowered, except in the full check.  */
    static final Map<String, String> SMALLER = Map.of(
            "ber",
            "--max-bits 1e4",
            "per",
            "--frames 1",
            "papr",
            "--blocks 100",
            "goodput",
            "--seeds 1 --duration 0.05",
            "thresholds",
            "--frames 10",
            "generate",
            "--samples 4096");

    /** The first that matches holds. */
    static final List<Rule> RULES = List.of(
            never("^mvn ", "it is the build that runs this test"),
            never("^(cmake|ctest) |^native/emulate (?!lowcrest)", "the emulated radios have tests of their own"),
            never(
                    "^sudo |^ip |^ping |^for |^do(ne)?$|^kill ",
                    "it changes the machine; RadioTunnelTest has its own namespaces"),
            never(
                    "^(rtl_sdr|hackrf_transfer|wireshark|tar) ",
                    "it is the far end of a pipe, for which a file stands in"),
            never("^(head|base64) ", "it makes a key, for which a file stands in"),
            never("^tshark ", "WifiCommandTest gives tshark such a file"),
            never("^curl ", "its port may be another program's; LivePageTest moves the controls"),
            never("^java .*WifiMeasurements", "it measures for minutes"),
            never("lowcrest tunnel ", "its ports may be another program's; RadioTunnelTest picks free ones"),
            never("lowcrest .*--slurm", "it would submit jobs; SlurmTest has a cluster of its own"),
            never("soapy:driver=(?!emulated)", "that radio is not emulated"),
            never("lowcrest bench .*--peers", "it needs a program that the reader writes; BenchPeersTest has one"),
            rule(
                    Treatment.FULL_ENDLESS,
                    "lowcrest receive .*--radio hackrf |lowcrest send .*--radio hackrf .*--feedback air",
                    "it waits for a far node"),
            full("hackrf|soapy:|lowcrest devices|--config pair", "it needs the emulated radios, and a quiet machine"),
            full("lowcrest pa (measure|compare)", "no count makes it quick, and PaCommandsTest runs it"),
            full("lowcrest bench", "it times the machine"),
            full("lowcrest goodput .*--against (all|fixed)", "the search for the best fixed mode takes minutes"),
            full("lowcrest thresholds --csv", "the whole table has no count that makes it quick"),
            never("lowcrest tune ", "it runs hundreds of links; GoodputCommandTest tries one constant"),
            full(
                    "lowcrest (goodput .*--drop|per .*slm-dwht --channel etu --pa|thresholds --modulation qpsk)",
                    "calibrating its modes takes seconds, whatever the counts"),
            full("lowcrest reproduce", "each takes seconds even with --quick, and its paper's test runs it"),
            rule(Treatment.ENDLESS, "lowcrest demo", "it runs until Ctrl-C"));

    private ManualRules() {}

    static Optional<Rule> ruleFor(ShellCommand command) {
        return RULES.stream().filter(rule -> rule.matches(command)).findFirst();
    }

    private static Rule never(String pattern, String reason) {
        return rule(Treatment.NEVER, pattern, reason);
    }

    private static Rule full(String pattern, String reason) {
        return rule(Treatment.FULL, pattern, reason);
    }

    private static Rule rule(Treatment treatment, String pattern, String reason) {
        return new Rule(treatment, Pattern.compile(pattern), reason);
    }
}
