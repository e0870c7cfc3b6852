package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageScriptsTest {
    /** A browser would refuse a script that had been changed, and draw no figure. */
    @Test
    void everyScriptOfAWrittenPageHasItsHashInThePolicy(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("page.html");
        Run.of("papr --blocks 20 --threads 1 --json --report {}", file).done();
        String page = Files.readString(file);
        List<String> scripts = Pattern.compile("(?s)<script>(.*?)</script>")
                .matcher(page)
                .results()
                .map(found -> found.group(1))
                .toList();
        assertEquals(2, scripts.size());
        for (String script : scripts) {
            assertTrue(
                    page.contains("'sha256-" + Base64.getEncoder().encodeToString(DigestUtils.sha256(script)) + "'"));
        }
    }
}
