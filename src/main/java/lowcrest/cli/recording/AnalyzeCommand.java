package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.Setting;
import lowcrest.config.SignalOptions;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.analysis.Analysis;
import lowcrest.lab.analysis.Analyzer;
import lowcrest.lab.analysis.BurstRule;
import lowcrest.recording.Recording;
import lowcrest.recording.SampleSource;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.apache.commons.io.function.Uncheck;
import picocli.CommandLine.Command;

/** {@code lowcrest analyze}. */
@Command(
        name = "analyze",
        description = "Measure a recording: bursts, power, peaks, spectrum, ACLR, DC and clipping.",
        footer = {
            "",
            "It reads once, in bounded memory. Ctrl-C ends it with the result so far. Examples:",
            "  lowcrest analyze capture.sigmf-meta --report capture.html",
            "  lowcrest analyze out.cf32 --rate 80M --bandwidth 18M --spacing 20M --json",
            "  rtl_sdr -f 1090M -s 2M -n 20e6 - | lowcrest analyze - --format cu8 --rate 2M --csv bursts.csv"
        })
public final class AnalyzeCommand extends Job {
    private static final int MOST_LISTED = 100_000;
    private static final int LARGEST_FFT = 65_536;

    public AnalyzeCommand() {
        super(
                RecordingOptions.RECORDING.with(REQUIRED),
                SignalOptions.THRESHOLD,
                SignalOptions.GAP,
                SignalOptions.LIST,
                SignalOptions.REMOVE_DC,
                SignalOptions.FFT,
                SignalOptions.BANDWIDTH,
                SignalOptions.SPACING,
                SignalOptions.CHANNEL_OFFSET,
                RecordingOptions.READING,
                RunOptions.CSV.help("Also write the listed bursts as CSV."),
                SignalOptions.SPECTRUM_CSV,
                SignalOptions.CCDF_CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        stageCsv(outputs);
        Consumer<Table> writeSpectrum = outputs.stageTable(find(SignalOptions.SPECTRUM_CSV));
        Consumer<Table> writeCcdf = outputs.stageTable(find(SignalOptions.CCDF_CSV));
        try (Recording recording = recordings().open(get(RecordingOptions.RECORDING), outputs::openRecording)) {
            double rateHz = RecordingOptions.requireRateHz(recording);
            Analyzer analyzer = new Analyzer(settings(rateHz), recording.datatype(), rateHz);
            List<String> warnings = new ArrayList<>();
            OptionalDouble profileHz = profileBandwidthHz(recording, warnings::add);
            outputs.finishOnInterrupt(analyzer::stop);
            Analysis analysis = read(recording, analyzer);
            RecordingReport.requireSamples(recording, analysis.samples());
            boolean dcRemoved = get(SignalOptions.REMOVE_DC);
            AnalysisReport whole = new AnalysisReport(recording, analysis, rateHz, warnings::add);
            BurstReport bursts = new BurstReport(analysis, rateHz);
            SpectrumReport spectrum = new SpectrumReport(analysis, rateHz, values(), profileHz);
            Report report = whole.build(bursts.summary(), analyzer.wasStopped(), dcRemoved);
            bursts.addTo(report, has(SignalOptions.THRESHOLD), warnings::add);
            spectrum.addTo(report);
            AnalysisFigures.add(report, analysis, recording.metadata(), rateHz, dcRemoved);
            report.value("warnings", warnings);
            warnings.forEach(report::caution);
            warnings.forEach(this::warn);
            bursts.addTables(report);
            report.csv(bursts.list(get(SignalOptions.LIST)));
            writeSpectrum.accept(spectrum.table());
            writeCcdf.accept(bursts.ccdf());
            return new Outcome(
                    report,
                    analysis.power().samples() > 0
                            ? Optional.empty()
                            : Optional.of("no sample of " + recording.name() + " is a usable number; check --format"));
        }
    }

    private Analyzer.Settings settings(double rateHz) {
        if (has(SignalOptions.THRESHOLD)) {
            values().within(SignalOptions.THRESHOLD, -250, 250, " dBFS");
        }
        double gapSamples = find(SignalOptions.GAP).orElse(0.0) * rateHz;
        if (!(gapSamples >= 0 && gapSamples <= BurstRule.LONGEST_GAP)) {
            throw new BadInput("--gap must be from 0 to " + Units.count(BurstRule.LONGEST_GAP, "sample") + ", here "
                    + Units.si(BurstRule.LONGEST_GAP / rateHz, "s") + "; a bare time is in seconds");
        }
        int listed = values().within(SignalOptions.LIST, 0, MOST_LISTED, "");
        int bins = find(SignalOptions.FFT).orElse(LARGEST_FFT);
        if (Integer.bitCount(bins) != 1 || bins < Analyzer.LEAST_FFT_SIZE || bins > LARGEST_FFT) {
            throw new BadInput("--fft must be a power of two from 16 to 65536, got " + bins);
        }
        for (Setting<Double> width : List.of(SignalOptions.BANDWIDTH, SignalOptions.SPACING)) {
            if (has(width) && get(width) <= 0) {
                throw new BadInput(width + " must be positive, got " + get(width));
            }
        }
        if (has(SignalOptions.SPACING)
                && get(SignalOptions.SPACING) < find(SignalOptions.BANDWIDTH).orElse(0.0)) {
            throw new BadInput("--spacing must be at least --bandwidth, or the channels overlap");
        }
        return new Analyzer.Settings(
                values().optionalDouble(SignalOptions.THRESHOLD),
                !has(SignalOptions.GAP)
                        ? OptionalInt.empty()
                        : OptionalInt.of((int) Math.max(1, Math.round(gapSamples))),
                values().optionalInt(SignalOptions.FFT),
                listed,
                get(SignalOptions.REMOVE_DC));
    }

    /** Returns the bandwidth of the recording's lowcrest profile, if it has one and no bandwidth is given. */
    private OptionalDouble profileBandwidthHz(Recording recording, Consumer<String> warn) throws IOException {
        Map<String, String> profile = recording.metadata().profile();
        if (!has(SignalOptions.BANDWIDTH) && !profile.isEmpty()) {
            try {
                return OptionalDouble.of(ProfileOptions.recorded(profile).bandwidthHz());
            } catch (BadInput e) {
                warn.accept("the recording's lowcrest profile was passed over: " + e.getMessage());
            }
        }
        return OptionalDouble.empty();
    }

    private Analysis read(Recording recording, Analyzer analyzer) throws IOException {
        SampleSource source = recording.read();
        long total = recording.samples().orElse(0);
        return showing(
                () -> Units.count(analyzer.samplesRead(), "sample")
                        + (total == 0 ? "" : ", " + 100 * analyzer.samplesRead() / total + "%"),
                () -> Uncheck.get(() -> analyzer.analyze(source), () -> "cannot read " + recording.name()));
    }
}
