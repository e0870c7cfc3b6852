package lowcrest.cli.wifi;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import lowcrest.cli.job.Outputs;
import lowcrest.io.Csv;
import lowcrest.recording.Capture;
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

    private static final List<String> COMMON_KEYS =
            List.of("sample", "time_s", "duration_s", "snr_db", "cfo_hz", "papr_db");
    private static final List<String> DECODED_KEYS = List.of("rate_mbps", "length", "fcs_ok", "evm_db", "sha256");

    private final List<Capture> captures;
    private final double rateHz;
    private final double offsetHz;
    private final WifiSummary summary;

    private @Nullable PcapWriter pcap;
    private Outputs.@Nullable Staged pcapFile;
    private Outputs.@Nullable Staged csv;
    private @Nullable JsonSpool decodedJson;
    private @Nullable JsonSpool otherJson;
    private int capture;

    WifiLog(Metadata metadata, double rateHz, double offsetHz, WifiSummary summary) {
        captures = metadata.captures();
        this.rateHz = rateHz;
        this.offsetHz = offsetHz;
        this.summary = summary;
    }

    void writeTo(Outputs outputs, @Nullable Path pcapName, @Nullable Path csvName, boolean json) throws IOException {
        if (json) {
            decodedJson = outputs.closeAtEnd(new JsonSpool());
            otherJson = outputs.closeAtEnd(new JsonSpool());
        }
        if (csvName != null) {
            csv = outputs.stage(csvName);
            csv.write(String.join(",", COMMON_KEYS) + "," + Csv.line(DECODED_KEYS.toArray()));
        }
        if (pcapName != null) {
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
                pcap.write(frame, centreHz(sample) + offsetHz);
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

    private double centreHz(long sample) {
        while (capture + 1 < captures.size() && captures.get(capture + 1).start() <= sample) {
            capture++;
        }
        return captures.get(capture).frequencyHz().orElse(Double.NaN);
    }

    private Map<String, Object> row(WifiFrame frame, long sample, boolean decoded) {
        Map<String, Object> row = new LinkedHashMap<>();
        put(
                row,
                COMMON_KEYS,
                sample,
                (double) frame.startNanos() / 1e9,
                frame.durationS(),
                hundredths(frame.snrDb()),
                Math.round(frame.carrierOffsetHz()),
                hundredths(frame.paprDb()));
        if (decoded) {

            put(
                    row,
                    DECODED_KEYS,
                    frame.rate().mbps(),
                    frame.length(),
                    frame.fcsOk(),
                    hundredths(frame.evmDb()),
                    HexFormat.of().formatHex(DigestUtils.digest(DigestUtils.getSha256Digest(), frame.psdu())));
        } else {
            row.put("standard", frame.standard().label());
        }
        return row;
    }

    private static void put(Map<String, Object> row, List<String> keys, Object... values) {
        for (int n = 0; n < values.length; n++) {
            row.put(keys.get(n), values[n]);
        }
    }

    private static double hundredths(double db) {
        return Double.isFinite(db) ? Math.rint(100 * db) / 100 : Double.NaN;
    }
}
