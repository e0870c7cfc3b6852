package lowcrest.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The code in docs/library.md. A waveform is found only as the JVM starts, so .ci/installed runs that example. */
@Tag("on-17")
class ExamplesTest {
    @Test
    void theManualShowsTheExamplesAndTheyRun(@TempDir Path classes) throws Exception {
        String manual = Files.readString(Path.of("docs/library.md"));
        List<String> javac = new ArrayList<>(
                List.of("-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes.toString()));
        for (String name : List.of("Link", "Modem", "Pairs")) {
            Path source = Path.of("examples/src/main/java/example", name + ".java");
            assertTrue(manual.contains("```java\n" + Files.readString(source) + "```"), name);
            javac.add(source.toString());
        }
        assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, javac.toArray(String[]::new)));

        PrintStream standard = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            System.setOut(new PrintStream(printed, true, UTF_8));
            for (String name : List.of("example.Link", "example.Modem")) {
                loader.loadClass(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
            }
        } finally {
            System.setOut(standard);
        }
        List<String> lines = printed.toString(UTF_8).lines().toList();
        assertEquals(5, lines.size(), "the library itself prints nothing: " + lines);
        assertEquals("delivered: true", lines.get(0));
        assertEquals("wht 16qam ldpc-1/2: hello", lines.get(4));
    }
}
