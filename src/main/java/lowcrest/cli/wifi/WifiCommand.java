package lowcrest.cli.wifi;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SignalOptions;
import lowcrest.dsp.Samples;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.impair.RecordedChannel;
import lowcrest.recording.Recording;
import lowcrest.recording.SampleSource;
import lowcrest.report.Report;
import lowcrest.wifi.WifiFrame;
import lowcrest.wifi.WifiReceiver;
import picocli.CommandLine.Command;

/** {@code lowcrest wifi}. */
@Command(
        name = "wifi",
        description =
                "Decode the 802.11a/g frames in a recording, with each one's SNR, EVM, carrier offset and PAPR. 802.11n and ac frames are listed, not decoded.",
        footer = {
            "",
            "Examples:",
            "  lowcrest wifi capture.cs16 --rate 20M --frequency 2437M --pcap frames.pcap",
            "  lowcrest wifi wide.sigmf-meta --channel-offset -10M --csv frames.csv --report frames.html",
            "  hackrf_transfer -r - -f 2437000000 -s 20000000 -b 20000000 |",
            "      lowcrest wifi - --format cs8 --rate 20M --pcap - | wireshark -k -i -"
        })
public final class WifiCommand extends Job {
    private static final int RUN = 1 << 14;
    /** The share of the lower rate over which resampling is flat. */
    private static final double FLAT_SHARE = 0.9;

    private volatile boolean interrupted;
    private final AtomicLong samples = new AtomicLong();

    public WifiCommand() {
        super(
                RecordingOptions.RECORDING.with(REQUIRED),
                SignalOptions.PCAP,
                SignalOptions.CHANNEL_OFFSET
                        .usual(0)
                        .help("How far the channel's centre lies above the recording's (default: {})."),
                RecordingOptions.READING,
                RunOptions.CSV.help("Also write every 802.11a/g frame as CSV."));
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        try (Recording recording = recordings().open(get(RecordingOptions.RECORDING), outputs::openRecording)) {
            double rateHz = RecordingOptions.requireRateHz(recording);
            requireWholeChannel(recording, rateHz);
            WifiSummary summary = new WifiSummary(seed());
            WifiLog log = new WifiLog(this, outputs, recording.metadata(), rateHz, summary);
            WifiReceiver receiver = new WifiReceiver(log);
            outputs.finishOnInterrupt(() -> interrupted = true);
            long total = recording.samples().orElse(0);
            reading(
                    recording,
                    () -> (total > 0 ? 100 * samples.get() / total + "%: " : "")
                            + Units.count(summary.good(), "good frame"),
                    () -> decode(recording, rateHz, receiver));
            if (!interrupted) {
                RecordingReport.requireSamples(recording, samples.get());
            }

            Report report = summary.report(Units.si(samples.doubleValue() / rateHz, "s"));
            RecordingReport.describe(recording, report, this::warn);
            addCounts(report, receiver, summary);
            log.finish(report);
            return new Outcome(report);
        }
    }

    private void requireWholeChannel(Recording recording, double rateHz) {
        double offsetHz = get(SignalOptions.CHANNEL_OFFSET);
        double neededHz = WifiReceiver.BANDWIDTH_HZ + 2 * Math.abs(offsetHz);
        if (!(rateHz >= neededHz)) {
            throw new BadInput(recording.name() + " is at " + Units.exactly(rateHz, "S/s")
                    + ", but an 802.11a/g signal is " + Units.si(WifiReceiver.BANDWIDTH_HZ, "Hz") + " wide"
                    + (offsetHz == 0
                            ? "; record at 20 MS/s or more"
                            : ", and at this --channel-offset needs " + Units.exactly(neededHz, "S/s")
                                    + "; record faster, or nearer the channel"));
        } else if (rateHz < WifiReceiver.BANDWIDTH_HZ / FLAT_SHARE) {
            warn("at this rate the outer subcarriers are weakened, which worsens the EVM; record at 20 MS/s or more");
        }
    }

    private void decode(Recording recording, double rateHz, WifiReceiver receiver) throws IOException {
        SampleSource raw = recording.read();
        SampleSource counted = (out, at, wanted) -> {
            int count = raw.read(out, at, wanted);
            samples.addAndGet(count);
            return count;
        };
        SampleSource source = RecordedChannel.centred(
                counted, rateHz, get(SignalOptions.CHANNEL_OFFSET), WifiReceiver.SAMPLE_RATE_HZ);
        Samples run = new Samples(RUN);
        for (int count = RUN; count > 0 && !interrupted; ) {
            count = source.read(run);
            receiver.accept(run, 0, count);
        }
        receiver.finish();
    }

    private void addCounts(Report report, WifiReceiver receiver, WifiSummary summary) {
        double offsetHz = get(SignalOptions.CHANNEL_OFFSET);
        report.value("frames_cut_short", receiver.framesCutShort())
                .value("unreadable_headers", receiver.unreadableHeaders())
                .value("samples", samples.get())
                .value("channel_offset_hz", offsetHz)
                .value("papr_oversample", WifiFrame.PAPR_OVERSAMPLE)
                .value("interrupted", interrupted);
        if (offsetHz != 0) {
            report.line("offset", Units.exactly(offsetHz, "Hz"));
        }
        if (receiver.unreadableHeaders() > 0) {
            report.line(
                    "unreadable",
                    Units.count(receiver.unreadableHeaders(), "preamble") + " with no valid SIGNAL field");
        }
        if (receiver.framesCutShort() > 0) {
            report.line("cut short", Units.count(receiver.framesCutShort(), "frame") + ", by the recording's end");
        }
        if (receiver.unusableSamples() > 0) {
            warn("blanked " + Units.count(receiver.unusableSamples(), "sample")
                    + " with no finite value; check --format");
        }
        if (interrupted) {
            warn("interrupted; the results cover what had been read");
        } else if (summary.good() == 0 && summary.later() == 0) {
            warn(
                    "no good 802.11a/g frame; check --rate, --format and --channel-offset, or try --swap-iq. 802.11b is not decoded");
        }
    }
}
