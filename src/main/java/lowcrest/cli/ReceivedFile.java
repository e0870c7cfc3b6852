package lowcrest.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.OptionalLong;
import lowcrest.report.Report;
import lowcrest.transport.FileReceiver;
import org.jspecify.annotations.Nullable;

/** Where a transfer goes: a file that gets its name once it is checked, or standard output as it arrives. */
final class ReceivedFile implements AutoCloseable {
    final FileReceiver datagrams;
    private final Path name;
    private final Outputs.@Nullable Staged staged;
    private final FileChannel store;

    /** A stream is put together in a nameless temporary file, since its pieces may come out of order. */
    ReceivedFile(Path name, Outputs outputs) throws IOException {
        this.name = name;
        if (name.toString().equals("-")) {
            staged = null;
            store = FileChannel.open(
                    Files.createTempFile("lowcrest-", ".part"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            datagrams = new FileReceiver(store, outputs.takeStandardOutput());
        } else {
            staged = outputs.stage(name);
            store = staged.channel;
            datagrams = new FileReceiver(store, null);
        }
    }

    boolean isDelivered() {
        return datagrams.status() == FileReceiver.Status.DELIVERED;
    }

    /** Starts the transfer's report, and gives the file its name if it is whole. */
    Report conclude() {
        if (isDelivered() && staged != null) {
            staged.keep();
        }
        String place = staged == null ? "standard output" : name.toString();
        Report report = new Report(
                isDelivered()
                        ? "Delivered " + Units.count(datagrams.receivedBytes(), "byte") + " to " + place + "."
                        : "Not delivered; " + place
                                + (staged == null ? " is incomplete or wrong." : " was not written."));
        report.value("delivered", isDelivered())
                .value("bytes", datagrams.receivedBytes())
                .value("sha256", datagrams.sha256().orElse(null));
        datagrams.sha256().ifPresent(hash -> report.line("SHA-256", hash + " (checked)"));
        return report;
    }

    /** What is wrong with a file that was not delivered. */
    String shortfall() {
        OptionalLong size = datagrams.size();
        if (datagrams.status() == FileReceiver.Status.MISMATCH) {
            return "the file's SHA-256 differs from the sender's";
        } else if (size.isPresent()) {
            return Units.count(size.getAsLong() - datagrams.receivedBytes(), "byte")
                    + String.format(Locale.ROOT, " of %,d never arrived", size.getAsLong());
        }
        return Units.count(datagrams.receivedBytes(), "byte") + " arrived, but not the file's end";
    }

    @Override
    public void close() throws IOException {
        store.close();
    }
}
