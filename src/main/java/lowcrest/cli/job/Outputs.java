package lowcrest.cli.job;

import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import lowcrest.fault.BadInput;
import lowcrest.io.AtomicFile;
import lowcrest.recording.ReadOptions;
import lowcrest.recording.Recording;
import lowcrest.report.Table;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * The files that a command writes. Each is an {@link AtomicFile}, and takes its name only when kept; the rest are deleted, also
 * on Ctrl-C. So a failure never leaves half a file or destroys an earlier one.
 */
public final class Outputs implements AutoCloseable {
    /** A file that is being written, and does not have its name yet. */
    public static final class Staged {
        public final FileChannel channel;
        private final Path target;
        private final AtomicFile file;

        private Staged(Path target, boolean replaces) throws IOException {
            this.target = target;
            file = AtomicFile.create(target, replaces);
            channel = file.channel();
        }

        public void write(byte[] bytes) {
            try {
                file.append(bytes);
            } catch (IOException e) {
                throw new UncheckedIOException(failure(), e);
            }
        }

        public void write(String text) {
            write(text.getBytes(StandardCharsets.UTF_8));
        }

        /** Gives the file its name, and leaves it open. */
        public void publish() {
            Uncheck.run(file::publish, this::failure);
        }

        public void keep() {
            Uncheck.run(file::keep, this::failure);
        }

        /** Writes the file's whole text, and keeps it. */
        public void keep(String text) {
            write(text);
            keep();
        }

        private String failure() {
            return "cannot write " + target;
        }
    }

    private static final int FINISH_LIMIT_S = 10;

    private final boolean force;
    private final List<Path> inputs = new ArrayList<>();
    private final List<Path> targets = new ArrayList<>();
    private final List<Staged> staged = new CopyOnWriteArrayList<>();
    private final List<Path> madeFolders = new CopyOnWriteArrayList<>();
    private final List<Runnable> keepers = new CopyOnWriteArrayList<>();
    private final List<Closeable> scratch = new ArrayList<>();
    private final Thread cleaner = new Thread(this::interrupted, "lowcrest-clean-up");
    private volatile Runnable lastWords = () -> {};
    private volatile @Nullable Runnable finisher;
    private final CountDownLatch closed = new CountDownLatch(1);
    private boolean standardOutputTaken;

    public Outputs(boolean force) {
        this.force = force;
        Runtime.getRuntime().addShutdownHook(cleaner);
    }

    /** Opens a file for reading, and keeps any output from replacing it. */
    public FileChannel openInput(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInput(file + " is a folder, not a file");
        }
        protect(file);
        return FileChannel.open(file);
    }

    /** Opens a recording, and keeps any output from replacing its files. */
    public Recording openRecording(Path name, ReadOptions options) throws IOException {
        Recording recording = Recording.open(name, options);
        try {
            for (Path file : recording.files()) {
                protect(file);
            }
        } catch (IOException | RuntimeException e) {
            recording.close();
            throw e;
        }
        return recording;
    }

    /** Keeps any output from replacing a file that the command reads. */
    public void protect(Path file) throws IOException {
        inputs.add(file);
        for (Path target : targets) {
            refuseInput(target);
        }
    }

    /** Returns every path that was protected. Some are only names, such as the channel {@code awgn}, and not files. */
    List<Path> inputs() {
        return List.copyOf(inputs);
    }

    /** Claims standard output for data, so that the report goes to standard error. */
    public WritableByteChannel takeStandardOutput() {
        if (standardOutputTaken) {
            throw new BadInput("standard output is named for two outputs; write one to a file");
        }
        standardOutputTaken = true;
        return new FileOutputStream(FileDescriptor.out).getChannel();
    }

    boolean isStandardOutputTaken() {
        return standardOutputTaken;
    }

    public void onInterrupt(Runnable action) {
        lastWords = action;
    }

    /** Runs an action that keeps an output however the command ends: as usual, on a failure or on Ctrl-C. It may be run twice. */
    public void keepAlways(Runnable keep) {
        keepers.add(keep);
    }

    /** On Ctrl-C, calls {@code stop} and gives the command time to finish as usual, outputs and all. */
    public void finishOnInterrupt(Runnable stop) {
        finisher = stop;
    }

    /** Makes a folder if there is none. If it stays empty, it is removed again. */
    public void makeFolder(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInput(folder + " is a file; name a folder");
        } else if (!Files.exists(folder)) {
            madeFolders.add(Files.createDirectory(folder));
        }
    }

    /** Stages a CSV file, if one is named, and returns what writes and keeps it. */
    public Consumer<Table> stageTable(Optional<Path> file) throws IOException {
        Staged csv = file.isEmpty() ? null : stage(file.get());
        return table -> {
            if (csv != null) {
                csv.keep(table.toCsv());
            }
        };
    }

    /** Checks at once that the file can be written, so that no run is wasted. */
    public Staged stage(Path file) throws IOException {
        return add(file, reserve(file), force);
    }

    /** Makes the same checks for a file that the caller will put in place itself, and returns where it goes. */
    public Path reserve(Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInput(file + " is not an ordinary file; name a file to write");
        }
        Path target = AtomicFile.resolve(file);
        Path folder = target.getParent();
        refuseInput(file);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !force) {
            throw new BadInput(file + " exists; add --force to replace it");
        }
        if (folder == null || !Files.isDirectory(folder)) {
            throw new BadInput("cannot write " + file + ": its folder does not exist");
        }
        if (targets.contains(target)) {
            throw new BadInput(file + " is named for two outputs; give each its own name");
        }
        targets.add(target);
        return target;
    }

    /** Stages a new version of a file that the command reads, or a new file. */
    public Staged stageRevision(Path file) throws IOException {
        if (!Files.exists(file)) {
            return stage(file);
        }
        Staged revision = add(file, file.toRealPath(), /* replaces= */ true);
        targets.add(revision.target);
        return revision;
    }

    private Staged add(Path file, Path target, boolean replaces) throws IOException {
        try {
            Staged output = new Staged(target, replaces);
            staged.add(output);
            return output;
        } catch (FileSystemException e) {
            throw unwritable(file, e);
        }
    }

    public static BadInput unwritable(Path file, FileSystemException cause) {
        return new BadInput("cannot write " + file + ": " + AtomicFile.reason(cause), cause);
    }

    /** Returns something that the result needs, and closes it once that has been printed. */
    public <T extends Closeable> T closeAtEnd(T resource) {
        scratch.add(resource);
        return resource;
    }

    @Override
    public void close() throws IOException {
        try {
            keepers.forEach(Runnable::run);
        } finally {
            release();
        }
    }

    private void release() throws IOException {
        for (Staged output : staged) {
            output.file.close();
        }
        IOUtils.close(scratch.toArray(Closeable[]::new));
        deleteUnkept();
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(cleaner);
        } catch (IllegalStateException shuttingDown) {
            // The hook is already running.
        }
    }

    public void refuseInput(Path file) throws IOException {
        for (Path input : inputs) {
            if (Files.exists(file) && Files.exists(input) && Files.isSameFile(input, file)) {
                throw new BadInput(file + " is also an input; write to another name");
            }
        }
    }

    private void interrupted() {
        Runnable stop = finisher;
        if (stop != null) {
            stop.run();
            try {
                closed.await(FINISH_LIMIT_S, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        try {
            keepers.forEach(Runnable::run);
            lastWords.run();
        } finally {
            deleteUnkept();
        }
    }

    private void deleteUnkept() {
        staged.forEach(output -> output.file.discard());
        madeFolders.forEach(folder -> folder.toFile().delete());
    }
}
