package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code --slurm} on the real Slurm. */
@Tag("on-25")
@Timeout(180)
@Tag("wall-clock")
class SlurmTest {
    private static final String JVM = "-Xmx128m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
    private static final String SWEEP = "ber --esn0 4,12 --min-errors 100 --max-bits 1M --channel {} --json";

    /** What a shell, or Slurm's patterns, would like to read something into. */
    private static final String ODD = "it's \"$HOME\" #1 50%j `id`";

    @TempDir
    Path folder;

    private static Run finish(Child child) throws IOException, InterruptedException {
        try (child) {
            return child.await();
        }
    }

    private static Child start(Path work, Map<String, String> environment, String options) throws IOException {
        return new Child(work, Run.java(JVM, SWEEP + options, ODD + ".csv"), environment);
    }

    @Test
    void aKilledTaskIsRunAgainAndTheMergeIsTheSingleMachinesResult() throws IOException, InterruptedException {
        Path work = Files.createDirectory(folder.resolve(ODD));
        Files.writeString(work.resolve(ODD + ".csv"), "1,0\n0.3,0.1\n");
        String onSlurm = " --slurm 2 --checkpoint parts --report merged.html --sbatch=--time=5,--partition=";
        try (LoopbackSlurm slurm = new LoopbackSlurm(folder.resolve("slurm"))) {
            slurm.start();
            Run single = finish(start(work, Map.of(), " --report single.html"));
            finish(start(work, slurm.environment, onSlurm + "nowhere"))
                    .assertFails(1, "sbatch refused the job: invalid partition");

            try (Child first = start(work, slurm.environment, onSlurm + "short")) {
                slurm.await(() -> Files.exists(work.resolve("parts/task-2.log")) || !first.process.isAlive());
                String job = slurm.run("squeue --noheader --format=%F")
                        .out()
                        .lines()
                        .findFirst()
                        .orElse("none");
                assertEquals(0, slurm.run("scancel {}", job + "_2").exit());
                Run killed = first.await();
                assertEquals(1, killed.exit(), killed.err());
                assertTrue(killed.err().contains("task 2 of 2 ended unfinished"), killed.err());
                assertFalse(Files.exists(work.resolve("merged.html")));
            }

            Run again = finish(start(work, slurm.environment, onSlurm + "short"));
            assertTrue(again.err().contains("submitted task 2 of 2 as job"), again.err());
            assertEquals(single.done(), again.done());
            assertEquals(-1, Files.mismatch(work.resolve("single.html"), work.resolve("merged.html")));
        }
    }

    @Test
    void withoutSlurmItSaysSo() throws IOException, InterruptedException {
        finish(new Child(folder, Run.java(JVM, "thresholds --slurm 2"), Map.of("PATH", folder.toString())))
                .assertFails(2, "--slurm needs Slurm's");
    }
}
