package lowcrest.lab.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import lowcrest.dsp.Seeds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The machinery alone, on points whose batches cost nothing. */
class ShardingTest {
    private static final SweepIdentity SWEEP = new SweepIdentity("1", "ber", Map.of(), Map.of());

    @TempDir
    Path folder;

    /** A batch errs with this chance, in bursts of very unequal size. Its row is 1, a count that is never 0, e and e². */
    private record Bursty(long count, double chance, long wanted, Sweeper sweeper, long stopAt) {
        Batches batches() {
            return new Batches(count, 4, this::run, wanted, this::found);
        }

        long[] run(long batch) {
            SplittableRandom random = new SplittableRandom(Seeds.derive(count, batch));
            long errors = random.nextDouble() < chance ? 1L << random.nextInt(4) : 0;
            sweeper.count(1);
            if (sweeper.trials() >= stopAt) {
                sweeper.stop();
                return new long[] {1, 0, 0, 0}; // cut short, and so wrong
            }
            return new long[] {1, 1 + random.nextInt(1000), errors, errors * errors};
        }

        double found(long[] sums) {
            return sums[2] == 0 ? 0 : Math.pow((double) sums[2], 2) / (double) sums[3];
        }
    }

    /** They end at once, in the single rounds, in the longer ones, at their limit, and at it with no wish for errors. */
    private static List<Batches> points(Sweeper sweeper, long stopAt) {
        return Stream.of(
                        new Bursty(1000, 1, 1, sweeper, stopAt),
                        new Bursty(100_000, 0.1, 30, sweeper, stopAt),
                        new Bursty(1_000_000_000, 0.01, 40, sweeper, stopAt),
                        new Bursty(4500, 1e-3, 30, sweeper, stopAt),
                        new Bursty(3, 0.5, Batches.ALL, sweeper, stopAt))
                .map(Bursty::batches)
                .toList();
    }

    private static List<String> text(List<long[]> sums) {
        return sums.stream().map(Arrays::toString).toList();
    }

    /** The rule as it is stated, with no threads or ledger. */
    private static List<String> inOnePlainLoop() {
        List<long[]> results = new ArrayList<>();
        for (Batches point : points(new Sweeper(1), Long.MAX_VALUE)) {
            long[] sums = new long[4];
            for (long done = 1; done <= point.count(); done++) {
                long[] row = point.batch().apply(done - 1);
                Arrays.setAll(sums, n -> sums[n] + row[n]);
                boolean roundEnds = done <= 4096 || done % (Long.highestOneBit(done) / 64) == 0;
                if (roundEnds && point.found().applyAsDouble(sums) >= (double) point.wanted()) {
                    break;
                }
            }
            results.add(sums);
        }
        return text(results);
    }

    private Sweeper runShard(Shard shard, double margin, int threads, Function<Sweeper, List<Batches>> points)
            throws IOException {
        Checkpoint checkpoint = Checkpoint.open(folder, SWEEP, shard, margin);
        Sweeper sweeper = new Sweeper(threads, checkpoint.ledger());
        checkpoint.keeping(sweeper, () -> sweeper.sum(points.apply(sweeper)));
        return sweeper;
    }

    private Sweeper merger(int threads) throws IOException {
        return new Sweeper(
                threads, ShardSet.read(ShardSet.filesIn(List.of(folder))).ledger());
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 3", "2, 1, 1", "7, 1, 2", "7, 0.05, 3", "5, 3, 1"})
    void shardsThatAreStoppedAndResumedMergeToThePlainLoopsSums(int count, double margin, int threads)
            throws IOException {
        for (int number = 1; number <= count; number++) {
            for (long stopAt : List.of(7L, 5000L / count, Long.MAX_VALUE)) {
                runShard(new Shard(number, count), margin, threads, sweeper -> points(sweeper, stopAt));
            }
        }
        Sweeper merger = merger(threads);
        assertEquals(inOnePlainLoop(), text(merger.sum(points(merger, Long.MAX_VALUE))));
        assertEquals(margin < 1, merger.trials() > 1000, merger.trials() + " batches were left to the merge");
        assertEquals(margin < 1, merger.lackingShare() > 0.2);
    }

    @Test
    void aResumedSweepRunsNoBatchTwice() throws IOException {
        Sweeper whole = new Sweeper(1);
        assertEquals(inOnePlainLoop(), text(whole.sum(points(whole, Long.MAX_VALUE))));
        runShard(Shard.WHOLE, 1, 1, sweeper -> points(sweeper, 9000));
        Sweeper rest = runShard(Shard.WHOLE, 1, 1, sweeper -> points(sweeper, Long.MAX_VALUE));
        assertEquals(whole.trials() - 8999, rest.trials());
    }

    @Test
    void shardsShareOnePointAndLeaveItLongBeforeItsLimit() throws IOException {
        Function<Sweeper, List<Batches>> deep =
                sweeper -> List.of(new Bursty(1_000_000_000, 0.01, 200, sweeper, Long.MAX_VALUE).batches());
        long longest = 0;
        for (int number = 1; number <= 8; number++) {
            longest =
                    Math.max(longest, runShard(new Shard(number, 8), 1, 1, deep).trials());
        }
        Sweeper merger = merger(1);
        long needed = merger.sum(deep.apply(merger)).get(0)[0];
        assertTrue(longest + merger.trials() < needed / 3, longest + " and " + merger.trials() + " of " + needed);
    }

    /** That many batches are 1e12 bits of QPSK. */
    @Test
    void aShardOfThirtyMillionBatchesIsSmall() throws IOException {
        Shard shard = new Shard(3, 500);
        Sweeper run = runShard(
                shard, 1, 1, sweeper -> List.of(new Bursty(30_000_000, 0, 200, sweeper, Long.MAX_VALUE).batches()));
        assertEquals(60_000, run.trials());
        assertTrue(Files.size(folder.resolve(shard.fileName())) < 20_000);
    }

    @Test
    void aJobGoesOnFromItsLastWholeStep() {
        record Level(double db) {}
        Ledger ledger = Ledger.of(new Shard(2, 2), 1);
        List<String> run = new ArrayList<>();
        for (String stopAt : List.of("b2", "never")) {
            Sweeper sweeper = new Sweeper(1, ledger);
            List<Double> results = sweeper.share(List.of("a", "b", "c"), (job, steps) -> {
                Level first = steps.next(Level.class, () -> new Level(run.add(job + 1) ? Double.NaN : 0));
                steps.next(Level.class, () -> {
                    run.add(job + 2);
                    if (stopAt.equals(job + 2)) {
                        sweeper.stop();
                    }
                    return new Level(1);
                });
                return first.db;
            });
            assertEquals(List.of(Double.NaN), results);
        }
        assertEquals(List.of("b1", "b2", "b2"), run);
    }

    @Test
    void aFileThatCannotBeWrittenIsOneLine() throws IOException {
        Path inner = folder.resolve("inner");
        Checkpoint checkpoint = Checkpoint.open(inner, SWEEP, Shard.WHOLE, 1);
        Files.move(inner, folder.resolve("elsewhere"));
        IOException failure = assertThrows(IOException.class, () -> checkpoint.keeping(new Sweeper(1), () -> 0));
        assertTrue(failure.getMessage().startsWith("cannot write " + checkpoint.file() + ": its folder is gone"));
    }
}
