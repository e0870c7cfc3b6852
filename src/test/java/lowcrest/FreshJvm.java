package lowcrest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a check in a JVM of its own, as the launcher would start it. What the compiler makes of a kernel depends on all that ran
 * before, and no user's process has run the whole test suite.
 */
public final class FreshJvm {
    private FreshJvm() {}

    /** The method is static, and takes nothing. */
    public static void check(Class<?> type, String method, String... jvmOptions)
            throws IOException, InterruptedException {
        List<String> options = new ArrayList<>(List.of("@src/main/jvm.options"));
        options.addAll(List.of(jvmOptions));
        run(type, method, options);
    }

    /** With these options alone, and not the launcher's. */
    static void run(Class<?> type, String method, List<String> jvmOptions) throws IOException, InterruptedException {
        List<String> line = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx256m"));
        line.addAll(jvmOptions);
        line.addAll(List.of(
                "-cp", System.getProperty("java.class.path"), FreshJvm.class.getName(), type.getName(), method));
        Path log = Files.createTempFile("lowcrest-check", ".log");
        Process process = new ProcessBuilder(line)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int exit = process.waitFor();
            assertEquals(0, exit, Files.readString(log));
        } finally {
            process.destroyForcibly();
            Files.delete(log);
        }
    }

    public static void main(String[] args) throws ReflectiveOperationException {
        Method method = Class.forName(args[0]).getDeclaredMethod(args[1]);
        method.setAccessible(true);
        method.invoke(null);
    }
}
