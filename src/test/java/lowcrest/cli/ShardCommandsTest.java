package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lowcrest.lab.sweep.Checkpoint;
import lowcrest.lab.sweep.Shard;
import lowcrest.lab.sweep.ShardCodec;
import lowcrest.lab.sweep.ShardFile;
import lowcrest.lab.sweep.SweepIdentity;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-17")
class ShardCommandsTest {
    private static final String SMALL = "ber --esn0 6,9 --max-bits 100k --threads 1";

    @TempDir
    Path folder;

    private Path shard(String command, String shard, String name, Object... values) throws IOException {
        Object[] all = Stream.concat(Stream.of(values), Stream.of(folder.resolve(name)))
                .toArray();
        return Path.of(Run.of(command + " --json --shard " + shard + " --checkpoint {}", all)
                .done()
                .get("file")
                .asText());
    }

    /** The printed result, the table and the page. */
    private List<String> results(String command, Object... values) throws IOException {
        Path csv = folder.resolve("result.csv");
        Path page = folder.resolve("result.html");
        Run run = Run.of(
                command + " --json --force --csv {} --report {}",
                Stream.concat(Stream.of(values), Stream.of(csv, page)).toArray());
        assertEquals(0, run.exit(), run.err());
        return List.of(run.out(), Files.readString(csv), Files.readString(page));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ber --waveform ofdm,wht --channel eva --doppler 5.5 --ebn0 5,14 --min-errors 30 --max-bits 200k --seed 7",
                "papr --blocks 1500 --subcarriers 256 --oversample 1",
                "per --frame-bytes 20 --snr -3 --frames 60 --min-errors 55 --subcarriers 32 --oversample 2",
                "thresholds --modulation bpsk --code none --frames 10",
                "goodput --seeds 1 --duration 50ms --peak-snr 12 --against none --drop 3 --rate 2M"
            })
    void mergedShardsAreTheSingleMachinesResult(String command) throws IOException {
        shard(command, "2/2", "parts");
        shard(command + " --threads 1", "1/2", "parts");
        assertEquals(results(command), results("merge {}", folder.resolve("parts")));
    }

    @Test
    void aSweepIsTheSameHoweverItIsSpelled() throws IOException {
        Path config =
                Files.writeString(folder.resolve("sweep.toml"), "max-bits = 1e5\nebn0 = 3\ncsv = \"unused.csv\"\n");
        Path first = shard(SMALL, "1/2", "parts");
        shard("ber --channel awgn --esn0 6,9 --config {}", "2/2", "parts", config);
        assertEquals(Run.of(SMALL).out(), Run.of("merge {}", first.getParent()).out());

        FileTime longAgo = FileTime.fromMillis(0);
        Files.setLastModifiedTime(first, longAgo);
        assertEquals(longAgo, Files.getLastModifiedTime(shard(SMALL, "1/2", "parts")));
    }

    @Test
    void whatIsWrongWithASetOfShardsIsNamed() throws IOException {
        Path first = shard(SMALL, "1/3", "parts");
        Path third = shard(SMALL, "3/3", "parts");
        Run.of("merge {} {}", first, third).assertFails(2, "shard 2 of 3 is missing");
        Run.of("merge {} {} {}", first, third, first).assertFails(2, "shard 1/3 is repeated");
        Path foreign = shard(SMALL + " --seed 2", "2/3", "parts");
        Run.of("merge {} {} {}", foreign, first, third)
                .assertFails(2, foreign + " is of another sweep than " + first + ": it has --seed 2, not --seed 1");
        Run.of(SMALL + " --shard 2/3 --force --checkpoint {}", first.getParent())
                .assertFails(2, foreign + " is of another sweep");
        Run.of("merge {} {} {}", first, third, shard(SMALL, "2/2", "other")).assertFails(2, "one of 2 shards, not 3");

        Files.delete(foreign);
        Checkpoint.open(first.getParent(), ShardCodec.read(first).sweep(), new Shard(2, 3), 1);
        Run.of("merge {}", first.getParent()).assertFails(2, "shard 2 of 3 is unfinished");
        Files.writeString(third, Files.readString(third).substring(0, 200));
        Run.of("merge {}", first.getParent()).assertFails(2, third + " is damaged");
    }

    @Test
    void shardsThatStopFarShortAreFinishedByMergeOrWithAWiderMargin() throws IOException {
        String sweep = "ber --esn0 10 --min-errors 400 --threads 1";
        for (String part : List.of("1/2", "2/2")) {
            Path file = shard(sweep + " --shard-margin 0.01", part, "parts");
            ShardFile brief = ShardCodec.read(file);
            ShardCodec.write(
                    new ShardFile(
                            brief.sweep(),
                            brief.shard(),
                            true,
                            brief.margin(),
                            3600,
                            brief.platforms(),
                            brief.points(),
                            Map.of()),
                    file);
        }
        Run alone = Run.of("merge {}", folder.resolve("parts"));
        assertTrue(alone.err().contains("run each again with --shard-margin 1"), alone.err());
        shard(sweep, "1/2", "parts");
        shard(sweep, "2/2", "parts");
        Run single = Run.of(sweep);
        assertEquals(single.out(), alone.out());
        assertEquals(single, Run.of("merge {}", folder.resolve("parts")));
    }

    @Test
    void anInputFileIsPartOfTheSweep() throws IOException {
        Path taps = Files.writeString(folder.resolve("taps.csv"), "1,0\n0.5,0\n");
        Path whole = shard(SMALL + " --channel {}", "1/1", "parts", taps);
        Files.writeString(taps, "1,0\n0.4,0\n");
        Run.of("merge {}", whole).assertFails(2, taps + " has changed");
        Run.of(SMALL + " --channel {} --checkpoint {}", taps, whole.getParent())
                .assertFails(2, "other contents of " + taps);
    }

    private Run mergeOf(String version, String command, Map<String, String> options, String platform)
            throws IOException {
        Path file = folder.resolve("made.json");
        SweepIdentity sweep = new SweepIdentity(version, command, options, Map.of());
        ShardCodec.write(new ShardFile(sweep, Shard.WHOLE, true, 1, 0, List.of(platform), List.of(), Map.of()), file);
        return Run.of("merge {}", file);
    }

    @Test
    void aShardChoosesNoCommandOrOutput() throws IOException {
        Path target = folder.resolve("target");
        for (String option : List.of("csv", "report", "checkpoint", "config", "slurm")) {
            mergeOf(Main.version(), "ber", Map.of(option, target.toString()), "")
                    .assertFails(2, "is no part of a sweep");
        }
        mergeOf(Main.version(), "generate", Map.of("output", target.toString()), "")
                .assertFails(2, "is not a sweep");
        assertFalse(Files.exists(target));
        mergeOf(Main.version(), "per", Map.of("noise", "-:format=cu8"), "").assertFails(2, "cannot be read again");
    }

    @Test
    void anotherVersionOrPlatformIsMergedWithAWarning() throws IOException {
        Run earlier = mergeOf("0.0.1", "ber", Map.of("esn0", "0"), "");
        assertEquals(0, earlier.exit(), earlier.err());
        assertTrue(earlier.err().contains("was made by lowcrest 0.0.1"), earlier.err());
        Run run = mergeOf(Main.version(), "ber", Map.of("esn0", "0"), "Java 99 on sparc");
        assertEquals(0, run.exit());
        assertTrue(run.err().contains("warning: parts of this sweep ran on Java 99 on sparc; and on Java"), run.err());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--shard 0/4 | numbered from 1 to 4",
                "--shard 3 | takes I/N",
                "--shard 1/2 --csv ber.csv | give it to 'lowcrest merge'",
                "--shard 1/2 --slurm 2 | not both",
                "--sbatch=--time=5 | add --slurm",
                "--slurm 2 --sbatch=-pshort | takes long options",
                "--slurm 2 --sbatch=--array=1-9 | cannot take --array",
                "--waveform gmc --channel rayleigh | needs a prefix"
            })
    void badInputGetsOneLineAndLeavesNothing(String options, String cause) {
        Path parts = folder.resolve("parts");
        Run.of("ber --checkpoint {} " + options, parts).assertFails(2, cause);
        assertFalse(Files.exists(parts));
    }
}
