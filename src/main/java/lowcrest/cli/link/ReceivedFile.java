package lowcrest.cli.link;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RunOptions;
import lowcrest.io.AtomicFile;
import lowcrest.io.TemporaryFile;
import lowcrest.io.Units;
import lowcrest.lab.link.TransferReports;
import lowcrest.report.Report;
import lowcrest.transport.file.FileReceiver;
import lowcrest.transport.file.PartialFile;
import org.jspecify.annotations.Nullable;

/** Where a transfer goes: a file that gets its name once it is checked, or standard output as it arrives. */
final class ReceivedFile implements AutoCloseable {

    final FileReceiver datagrams;
    private final Path name;
    private final Job job;
    private final @Nullable PartialFile partial;
    private final Closeable store;
    private final AtomicBoolean toldOfPartial = new AtomicBoolean();

    /**
     * Standard output is put together in a nameless temporary file, since its pieces may come out of order.
     *
     * @param resumable false if no later run could send the same bytes, so that nothing is kept for it
     */
    ReceivedFile(Path name, boolean resumable, Outputs outputs, Job job) throws IOException {
        this.name = name;
        this.job = job;
        if (name.toString().equals("-")) {
            partial = null;
            FileChannel scratch = TemporaryFile.nameless();
            store = scratch;
            datagrams = new FileReceiver(scratch, outputs.takeStandardOutput());
        } else {
            Path target = outputs.reserve(name);
            for (Path beside : PartialFile.filesBeside(target)) {
                outputs.refuseInput(beside);
            }
            AtomicFile.clearLeftovers(target);
            partial = open(name, target, job.get(RunOptions.FORCE));
            store = partial::close;
            datagrams = partial.receiver();
            if (!resumable) {
                partial.startAfresh();
            }
            outputs.onInterrupt(this::leave);
        }
    }

    private static PartialFile open(Path name, Path target, boolean replaces) throws IOException {
        try {
            return new PartialFile(target, replaces);
        } catch (FileSystemException e) {
            throw Outputs.unwritable(name, e);
        }
    }

    /** Runs the transfer under a progress line. If the file cannot be stored, that is the run's one error. */
    <T> T receiving(Supplier<String> progress, Supplier<T> transfer) {
        try {
            T result = job.showing(progress, transfer::get);
            datagrams.flush();
            return result;
        } catch (UncheckedIOException e) {
            IOException cause = datagrams.failure().orElseThrow(() -> e);
            String reason = cause instanceof FileSystemException file && file.getReason() != null
                    ? file.getReason()
                    : cause.getMessage();
            throw new UncheckedIOException("cannot write " + place(), new IOException(withAdvice(reason + ""), cause));
        }
    }

    /** Starts the transfer's report. */
    Report conclude() {
        return TransferReports.received(datagrams, place(), /* streamed= */ partial == null)
                .value(
                        "partial_file",
                        kept().map(file -> file.path().toString()).orElse(null))
                .value("other_partial_files", others());
    }

    /** The outcome of a run, which failed for this reason unless the file was delivered. */
    Job.Outcome outcome(Report report, Supplier<String> whyNot) {
        return new Job.Outcome(
                report, datagrams.isDelivered() ? Optional.empty() : Optional.of(withAdvice(whyNot.get())));
    }

    @Override
    public void close() throws IOException {
        leave();
        store.close();
    }

    private String place() {
        return partial == null ? "standard output" : name.toString();
    }

    private Optional<PartialFile> kept() {
        return Optional.ofNullable(partial).filter(file -> file.keptBytes() > 0);
    }

    /** Where earlier runs left parts of other files. */
    private List<String> others() {
        return partial == null
                ? List.of()
                : partial.others().stream().map(Path::toString).toList();
    }

    private String withAdvice(String failure) {
        return failure + takeAdvice().map(advice -> ". " + advice).orElse("");
    }

    /** Returns advice on how to resume from the partial file, but only once, so that no run gives it twice. */
    private Optional<String> takeAdvice() {
        return kept().filter(file -> !toldOfPartial.getAndSet(true))
                .map(file -> Units.count(file.keptBytes(), "byte") + " kept in " + file.path()
                        + "; receive the same file to the same name to go on from there, or delete it");
    }

    /** However the run ends, a partial file is either spoken of or removed. */
    private void leave() {
        takeAdvice().ifPresent(job::warn);
        for (String other : others()) {
            job.warn("part of another file is kept in " + other
                    + "; receive that file to the same name to go on from there, or delete it");
        }
        try {
            if (partial != null) {
                partial.leave();
            }
        } catch (IOException e) {
            job.warn("cannot remove " + e.getMessage());
        }
    }
}
