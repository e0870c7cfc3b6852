package lowcrest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Golden lists of names. Today's list is left in target/golden, to be copied over the old one when something is added. */
public final class Goldens {
    public static final Path FOLDER = Path.of("src/test/resources/golden");
    public static final Path TODAY = Path.of("target/golden");

    private Goldens() {}

    /** Nothing in the golden list may be missing. Returns what is new. */
    public static List<String> assertKept(String name, Collection<String> lines) throws IOException {
        Set<String> today = new TreeSet<>(lines);
        Files.createDirectories(TODAY.resolve(name).getParent());
        Files.write(TODAY.resolve(name), today);
        List<String> golden = Files.readAllLines(FOLDER.resolve(name));
        assertEquals(
                List.of(), golden.stream().filter(line -> !today.contains(line)).toList(), "gone from " + name);
        return today.stream().filter(line -> !golden.contains(line)).toList();
    }

    /** The path of every key in a JSON result, as in {@code prefix.points[].snr_db}. */
    public static List<String> keys(String prefix, JsonNode node) {
        List<String> keys = new ArrayList<>();
        if (node.isArray()) {
            node.forEach(item -> keys.addAll(keys(prefix + "[]", item)));
        }
        node.properties().forEach(entry -> {
            keys.add(prefix + "." + entry.getKey());
            // The keys under these two are what the policy chose.
            if (!Set.of("modes", "auto_frames").contains(entry.getKey())) {
                keys.addAll(keys(prefix + "." + entry.getKey(), entry.getValue()));
            }
        });
        return keys;
    }
}
