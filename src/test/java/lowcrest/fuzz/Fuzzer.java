package lowcrest.fuzz;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs Jazzer on one target, in a JVM of its own with a heap of 256 MB. The arguments are the target, the minutes, and any of
 * Jazzer's options. The corpus and the findings are kept in {@code target/fuzz}.
 */
public final class Fuzzer {
    private static final String SANITIZERS = Stream.of(
                    "ClojureLangHooks",
                    "Deserialization",
                    "ExpressionLanguageInjection",
                    "LdapInjection",
                    "NamingContextLookup",
                    "OsCommandInjection",
                    "ReflectiveCall",
                    "RegexInjection",
                    "ScriptEngineInjection",
                    "SqlInjection",
                    "XPathInjection")
            .map(name -> "com.code_intelligence.jazzer.sanitizers." + name)
            .collect(Collectors.joining(java.io.File.pathSeparator));

    private static FuzzTarget target;

    private Fuzzer() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Path memory = Path.of("/dev/shm");
        Path scratch = Files.isWritable(memory)
                ? Files.createTempDirectory(memory, "lowcrest-fuzz")
                : Files.createTempDirectory("lowcrest-fuzz");
        int exit;
        try {
            exit = new ProcessBuilder(command(args, scratch))
                    .inheritIO()
                    .start()
                    .waitFor();
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        }
        System.exit(exit);
    }

    /** Jazzer calls this once. The seeds load the classes, which would otherwise count against an input's time. */
    public static void fuzzerInitialize() throws IOException {
        target = FuzzTargets.named(System.getProperty("fuzz.target"), Path.of(System.getProperty("fuzz.scratch")));
        for (byte[] seed : target.seeds()) {
            target.survive(seed);
        }
    }

    /** Jazzer calls this with each input. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        target.survive(input);
    }

    private static List<String> command(String[] args, Path scratch) throws IOException {
        FuzzTarget chosen = FuzzTargets.named(args[0], scratch);
        Path folder = Path.of("target", "fuzz", args[0]);
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        List<byte[]> seeds = chosen.seeds();
        for (int n = 0; n < seeds.size(); n++) {
            Files.write(corpus.resolve("seed-" + n), seeds.get(n));
        }
        Path dictionary = Files.write(
                folder.resolve("dictionary"),
                Stream.of(chosen.words().strip().split(" +")).map(Fuzzer::entry).toList());
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-Dfuzz.target=" + args[0],
                "-Dfuzz.scratch=" + scratch,
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Fuzzer.class.getName(),
                "--custom_hook_includes=lowcrest.**",
                "--disabled_hooks=" + SANITIZERS,
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-dict=" + dictionary,
                "-max_total_time=" + Math.round(60 * Double.parseDouble(args[1])),
                "-timeout=10",
                "-len_control=10",
                "-entropic_scale_per_exec_time=1",
                "-print_final_stats=1"));
        command.addAll(chosen.options());
        command.addAll(List.of(args).subList(2, args.length));
        command.add(corpus.toString());
        // Jazzer would append a -len_control that keeps inputs short for hours.
        command.add("-ignore_remaining_args=1");
        return command;
    }

    /** In libFuzzer's notation, with a byte for each character. */
    private static String entry(String word) {
        return '"' + HexFormat.of().withPrefix("\\x").formatHex(word.getBytes(StandardCharsets.ISO_8859_1)) + '"';
    }
}
