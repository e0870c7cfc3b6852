package lowcrest.cli.wifi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.io.Csv;
import lowcrest.io.Units;
import lowcrest.recording.Metadata;
import lowcrest.report.JsonSpool;
import lowcrest.report.Report;
import lowcrest.wifi.PcapWriter;
import lowcrest.wifi.WifiFrame;
import lowcrest.wifi.WifiReceiver;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** Hands each Wi-Fi frame to the summary and to the files that were asked for, and keeps none. */
final class WifiLog implements Consumer<WifiFrame> {
    /** The keys of {@link #row} for a frame that was decoded. */
    private static final String CSV_HEADER =
            "sample,time_s,duration_s,snr_db,cfo_hz,papr_db,rate_mbps,length,fcs_ok,evm_db,sha256\n";

    private final Metadata metadata;
    private final double rateHz;
    private final double offsetHz;
    private final WifiSummary summary;

    private @Nullable PcapWriter pcap;
    private Outputs.@Nullable Staged pcapFile;
    private Outputs.@Nullable Staged csv;
    private @Nullable JsonSpool decodedJson;
    private @Nullable JsonSpool otherJson;

    WifiLog(Job job, Outputs outputs, Metadata metadata, double rateHz, WifiSummary summary) throws IOException {
        this.metadata = metadata;
        this.rateHz = rateHz;
        this.summary = summary;
        offsetHz = job.get(SignalOptions.CHANNEL_OFFSET);
        if (job.get(RunOptions.JSON)) {
            decodedJson = outputs.closeAtEnd(new JsonSpool());
            otherJson = outputs.closeAtEnd(new JsonSpool());
        }
        if (job.has(RunOptions.CSV)) {
            csv = outputs.stage(job.get(RunOptions.CSV));
            csv.write(CSV_HEADER);
        }
        if (job.has(SignalOptions.PCAP)) {
            Path pcapName = job.get(SignalOptions.PCAP);
            pcapFile = pcapName.toString().equals("-") ? null : outputs.stage(pcapName);
            pcap = new PcapWriter(pcapFile == null ? outputs.takeStandardOutput() : pcapFile.channel);
        }
    }

    @Override
    public void accept(WifiFrame frame) {
        long sample = Math.round((double) frame.start() * rateHz / WifiReceiver.SAMPLE_RATE_HZ);
        boolean decoded = frame.standard() == WifiFrame.Standard.A_G;
        summary.add(frame, sample);
        try {
            if (pcap != null && decoded) {
                pcap.write(frame, metadata.captureAt(sample).frequencyHz().orElse(Double.NaN) + offsetHz);
            }
            JsonSpool json = decoded ? decodedJson : otherJson;
            if (csv == null && json == null) {
                return;
            }
            Map<String, Object> row = row(frame, sample, decoded);
            if (csv != null && decoded) {
                csv.write(Csv.line(row.values().toArray()));
            }
            if (json != null) {
                json.add(row);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the frames", e);
        }
    }

    /** Adds the lists of frames to the JSON result, and gives the files their names. */
    void finish(Report report) {
        report.value("frames", decodedJson).value("other_frames", otherJson);
        if (pcapFile != null) {
            pcapFile.keep();
        }
        if (csv != null) {
            csv.keep();
        }
    }

    private Map<String, Object> row(WifiFrame frame, long sample, boolean decoded) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("sample", sample);
        row.put("time_s", (double) frame.startNanos() / 1e9);
        row.put("duration_s", frame.durationS());
        row.put("snr_db", Units.hundredths(frame.snrDb()));
        row.put("cfo_hz", Math.round(frame.carrierOffsetHz()));
        row.put("papr_db", Units.hundredths(frame.paprDb()));
        if (decoded) {
            row.put("rate_mbps", frame.rate().mbps());
            row.put("length", frame.length());
            row.put("fcs_ok", frame.fcsOk());
            row.put("evm_db", Units.hundredths(frame.evmDb()));
            row.put("sha256", new DigestUtils(DigestUtils.getSha256Digest()).digestAsHex(frame.psdu()));
        } else {
            row.put("standard", frame.standard().label());
        }
        return row;
    }
}
