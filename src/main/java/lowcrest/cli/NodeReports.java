package lowcrest.cli;

import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalLong;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.Emission;
import lowcrest.modem.DriveSettings;
import lowcrest.pipeline.ReceiveCounters;
import lowcrest.pipeline.TransmitNode;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.transport.FileReceiver;

/** The parts of a report that describe a node, whichever command ran it. */
final class NodeReports {
    private NodeReports() {}

    static void addSent(Report report, TransmitNode.Result sent, DriveSettings drive) {
        Emission emission = sent.emission();
        report.value("frames_sent", sent.frames())
                .value("probes_sent", sent.probes())
                .value("modes", sent.modes());
        report.value("backoff_db", emission.backoffDb())
                .value("aclr_db", emission.aclrDb())
                .value("evm_db", emission.evmDb());
        report.line(
                drive.amplifier() == Amplifier.NONE ? "signal" : "amplifier model",
                "back-off " + Units.db(emission.backoffDb()) + ", ACLR " + Units.db(emission.aclrDb()) + ", EVM "
                        + Units.db(emission.evmDb()));
        Table modes = new Table(new Table.Column("mode", "mode", "%s"), new Table.Column("frames", "frames", "%d"));
        sent.modes().forEach((mode, frames) -> modes.add(mode.toString(), frames));
        report.table(modes);
    }

    static void addHeard(Report report, ReceiveCounters heard) {
        report.value("frames_ok", heard.framesOk())
                .value("frames_bad", heard.framesBad())
                .value("frames_foreign", heard.framesForeign());
        report.value("samples", heard.samples()).value("overruns", heard.overruns());
        report.value("snr_db", heard.snrDb())
                .value("cfo_hz", heard.carrierOffsetHz())
                .value("clock_ppm", heard.clockOffsetPpm());
        if (!Double.isNaN(heard.snrDb())) {
            report.line(
                    "receiver measured",
                    "SNR " + Units.db(heard.snrDb()) + ", carrier offset " + Units.si(heard.carrierOffsetHz(), "Hz")
                            + String.format(Locale.ROOT, ", clock %.0f ppm", Math.rint(heard.clockOffsetPpm()) + 0.0));
        }
    }

    /** Starts the report of a transfer, and gives the output its name if it is whole. */
    static Report conclude(FileReceiver file, Outputs.Staged output, Path name) {
        boolean delivered = file.status() == FileReceiver.Status.DELIVERED;
        if (delivered) {
            output.keep();
        }
        Report report = new Report(
                delivered
                        ? "Delivered " + Units.count(file.receivedBytes(), "byte") + " to " + name + "."
                        : "Not delivered; " + name + " was not written.");
        report.value("delivered", delivered)
                .value("bytes", file.receivedBytes())
                .value("sha256", file.sha256().orElse(null));
        file.sha256().ifPresent(hash -> report.line("SHA-256", hash + " (checked)"));
        return report;
    }

    /** What is wrong with a file that was not delivered. */
    static String shortfall(FileReceiver file) {
        if (file.status() == FileReceiver.Status.MISMATCH) {
            return "the file's SHA-256 differs from the sender's";
        }
        OptionalLong size = file.size();
        return size.isPresent()
                ? Units.count(size.getAsLong() - file.receivedBytes(), "byte") + " of "
                        + String.format(Locale.ROOT, "%,d", size.getAsLong()) + " never arrived"
                : Units.count(file.receivedBytes(), "byte") + " arrived, but not the file's end";
    }
}
