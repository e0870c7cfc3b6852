package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerboseTest {
    @TempDir
    Path folder;

    private Run failing(String more) throws Exception {
        return Run.process(folder, Run.java("-Xmx128m", "analyze missing.cs8" + more));
    }

    @Test
    void aFailureIsOneLineUnlessTheLogIsAskedFor() throws Exception {
        assertEquals(1, failing("").err().lines().count());
        String log = failing(" --verbose").err();
        assertTrue(log.contains("the run failed") && log.contains("at lowcrest."), log);
    }
}
