package lowcrest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Golden lists of names. Today's list is left in target/golden, to be copied over the old one when something is added. */
public final class Goldens {
    public static final Path FOLDER = Path.of("src/test/resources/golden");

    private Goldens() {}

    /** Nothing in the golden list may be missing. Returns what is new. */
    public static List<String> assertKept(String name, Collection<String> lines) throws IOException {
        Set<String> today = new TreeSet<>(lines);
        Files.write(Files.createDirectories(Path.of("target/golden")).resolve(name), today);
        List<String> golden = Files.readAllLines(FOLDER.resolve(name));
        assertEquals(
                List.of(), golden.stream().filter(line -> !today.contains(line)).toList(), "gone from " + name);
        return today.stream().filter(line -> !golden.contains(line)).toList();
    }
}
