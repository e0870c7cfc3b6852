package lowcrest.lab.sweep;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import lowcrest.fault.BadInput;
import lowcrest.io.AtomicFile;

/** One shard's file, kept up to date while the shard runs. A sweep that is not split is the one shard of one. */
public final class Checkpoint {
    private static final long SAVE_PERIOD_S = 3;

    private final Path file;
    private final ShardFile before;

    private final Ledger ledger;

    private Checkpoint(Path file, ShardFile before, double margin) {
        this.file = file;
        this.before = before;
        ledger = Ledger.of(before.shard(), Math.max(margin, before.margin()));
        ledger.add(before);
    }

    /** Reads the shard's file in this folder, which must be of this sweep, or starts an empty one. */
    public static Checkpoint open(Path folder, SweepIdentity sweep, Shard shard, double margin) throws IOException {
        Path file = folder.resolve(shard.fileName());
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInput(folder + " is a file; `checkpoint` takes a folder");
        } else if (!Files.exists(file)) {
            Files.createDirectories(folder);
            ShardFile empty = new ShardFile(sweep, shard, false, margin, 0, List.of(), List.of(), Map.of());
            ShardCodec.write(empty, file);
            return new Checkpoint(file, empty, margin);
        }
        ShardFile found = ShardCodec.read(file);
        Optional<String> difference = found.shard().equals(shard)
                ? found.sweep().differenceFrom(sweep)
                : Optional.of("holds shard " + found.shard());
        if (difference.isPresent()) {
            throw new BadInput(file + " is of another sweep: it " + difference.get()
                    + "; name another folder with `checkpoint`, or delete it to start afresh");
        }
        return new Checkpoint(file, found, margin);
    }

    public Path file() {
        return file;
    }

    public Ledger ledger() {
        return ledger;
    }

    /** Whether the file, as it was opened, left nothing to do. */
    public boolean wasFinished() {
        return before.finished() && before.margin() >= ledger.margin;
    }

    /** Returns the platforms that the shard has run on, and the present one. */
    public Set<String> platforms() {
        Set<String> platforms = new LinkedHashSet<>(before.platforms());
        platforms.add(Platform.HERE);
        return platforms;
    }

    /** Runs the sweep, whose sweeper must have this ledger. It saves every few seconds, and stops if it cannot. */
    public <T> T keeping(Sweeper sweeper, Supplier<T> sweep) throws IOException {
        AtomicFile.clearLeftovers(file);
        if (wasFinished()) {
            return sweep.get();
        }
        long startNs = System.nanoTime();
        CountDownLatch done = new CountDownLatch(1);
        FutureTask<Boolean> saving = new FutureTask<>(() -> {
            try {
                while (!done.await(SAVE_PERIOD_S, TimeUnit.SECONDS)) {
                    save(false, sweeper, startNs);
                }
                return true;
            } catch (IOException | RuntimeException e) {
                sweeper.stop();
                throw e;
            }
        });
        new Thread(saving, "lowcrest-checkpoint").start();
        T result;
        try {
            result = sweep.get();
        } finally {
            done.countDown();
            await(saving);
        }
        save(!sweeper.isStopped(), sweeper, startNs);
        return result;
    }

    private static void await(FutureTask<Boolean> saving) throws IOException {
        try {
            saving.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
    }

    private void save(boolean finished, Sweeper sweeper, long startNs) throws IOException {
        double seconds = (double) (System.nanoTime() - startNs) / 1e9;
        ShardCodec.write(ledger.stored(before, finished, sweeper.threads() * seconds, platforms()), file);
    }
}
