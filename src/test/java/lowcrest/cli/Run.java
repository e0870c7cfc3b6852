package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One command's exit code and output. */
record Run(int exit, String out, String err) {
    /** Runs in this process. Words are parted by spaces, and each {} takes the next of {@code values} whole. */
    static Run of(String command, Object... values) {
        return of(words(command, values));
    }

    static Run of(List<String> words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(words.toArray(String[]::new), new PrintWriter(out), new PrintWriter(err));
        return new Run(exit, out.toString(), err.toString());
    }

    /** Runs another program, and waits for it. */
    static Run process(Path folder, List<String> command) throws IOException, InterruptedException {
        try (Child child = new Child(folder, command, Map.of())) {
            return child.await();
        }
    }

    /** The command line of lowcrest in a JVM of its own. */
    static List<String> java(String jvmOptions, String command, Object... values) {
        return java(Main.class, jvmOptions, command, values);
    }

    static List<String> java(Class<?> main, String jvmOptions, String command, Object... values) {
        List<String> line = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        line.addAll(words(jvmOptions));
        line.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        line.addAll(words(command, values));
        return line;
    }

    static List<String> words(String command, Object... values) {
        Iterator<Object> next = Arrays.asList(values).iterator();
        return Stream.of(command.split(" ", -1))
                .map(word -> word.equals("{}") ? next.next().toString() : word)
                .toList();
    }

    JsonNode json() throws IOException {
        return new ObjectMapper().readTree(out);
    }

    /** The result of a command that must have succeeded. */
    JsonNode done() throws IOException {
        assertEquals(0, exit, err);
        return json();
    }

    void assertFails(int code, String cause) {
        assertEquals(code, exit, err);
        assertEquals(
                1,
                err.lines()
                        .filter(line -> !line.startsWith("lowcrest: warning:"))
                        .count(),
                err);
        assertTrue(err.contains(cause), err);
    }
}
