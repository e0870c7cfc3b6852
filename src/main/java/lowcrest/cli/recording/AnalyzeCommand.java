package lowcrest.cli.recording;

import static lowcrest.config.Setting.Trait.REQUIRED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.RecordingReport;
import lowcrest.config.RecordingOptions;
import lowcrest.config.RunOptions;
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
        Consumer<Table> writeBursts = outputs.stageTable(find(RunOptions.CSV));
        Consumer<Table> writeSpectrum = outputs.stageTable(find(SignalOptions.SPECTRUM_CSV));
        Consumer<Table> writeCcdf = outputs.stageTable(find(SignalOptions.CCDF_CSV));
        try (Recording recording = recordings().open(get(RecordingOptions.RECORDING), outputs::openRecording)) {
            double rateHz = RecordingOptions.requireRateHz(recording);
            Analyzer analyzer = new Analyzer(settings(rateHz), recording.datatype(), rateHz);
            List<String> warnings = new ArrayList<>();
            AclrOptions aclr = AclrOptions.of(values(), recording, warnings::add);
            outputs.finishOnInterrupt(analyzer::stop);
            Analysis analysis = read(recording, analyzer);
            if (analysis.samples() == 0) {
                throw new BadInput(recording.name() + " holds no samples");
            }

            Report report = new Report(AnalysisReport.headline(recording, analysis, rateHz, analyzer.wasStopped()));
            report.value("samples", analysis.samples())
                    .value("duration_s", (double) analysis.samples() / rateHz)
                    .value("interrupted", analyzer.wasStopped());
            RecordingReport.describe(recording, report, warnings::add);
            AnalysisReport.addCaptures(recording.metadata(), warnings::add);
            AnalysisReport.addLevels(
                    report, analysis, recording.datatype(), get(SignalOptions.REMOVE_DC), warnings::add);
            BurstReport.add(report, analysis, rateHz, has(SignalOptions.THRESHOLD), warnings::add);
            SpectrumReport.add(report, analysis, rateHz, aclr);
            AnalysisFigures.add(report, analysis, recording.metadata(), rateHz, get(SignalOptions.REMOVE_DC));
            report.value("warnings", warnings);
            warnings.forEach(report::caution);
            warnings.forEach(this::warn);
            BurstReport.addTables(report, analysis, rateHz);

            writeBursts.accept(BurstReport.list(analysis, rateHz, get(SignalOptions.LIST)));
            writeSpectrum.accept(SpectrumReport.table(analysis));
            writeCcdf.accept(BurstReport.ccdf(analysis));
            return new Outcome(
                    report,
                    analysis.power().samples() > 0
                            ? Optional.empty()
                            : Optional.of("no sample of " + recording.name() + " is a usable number; check --format"));
        }
    }

    private Analyzer.Settings settings(double rateHz) {
        if (has(SignalOptions.THRESHOLD) && !(Math.abs(get(SignalOptions.THRESHOLD)) <= 250)) {
            throw new BadInput("--threshold must be from -250 to 250 dBFS, got " + get(SignalOptions.THRESHOLD));
        }
        if (has(SignalOptions.GAP)
                && !(get(SignalOptions.GAP) >= 0 && get(SignalOptions.GAP) * rateHz <= BurstRule.LONGEST_GAP)) {
            throw new BadInput("--gap must be from 0 to " + Units.count(BurstRule.LONGEST_GAP, "sample") + ", here "
                    + Units.si(BurstRule.LONGEST_GAP / rateHz, "s") + "; a bare time is in seconds");
        }
        if (get(SignalOptions.LIST) < 0 || get(SignalOptions.LIST) > MOST_LISTED) {
            throw new BadInput("--list must be from 0 to " + MOST_LISTED + ", got " + get(SignalOptions.LIST));
        }
        int bins = find(SignalOptions.FFT).orElse(LARGEST_FFT);
        if (Integer.bitCount(bins) != 1 || bins < Analyzer.LEAST_FFT_SIZE || bins > LARGEST_FFT) {
            throw new BadInput("--fft must be a power of two from 16 to 65536, got " + bins);
        }
        return new Analyzer.Settings(
                values().optionalDouble(SignalOptions.THRESHOLD),
                !has(SignalOptions.GAP)
                        ? OptionalInt.empty()
                        : OptionalInt.of((int) Math.max(1, Math.round(get(SignalOptions.GAP) * rateHz))),
                values().optionalInt(SignalOptions.FFT),
                get(SignalOptions.LIST),
                get(SignalOptions.REMOVE_DC));
    }

    private Analysis read(Recording recording, Analyzer analyzer) throws IOException {
        SampleSource source = recording.read();
        long total = recording.samples().orElse(0);
        return Progress.reading(
                err(),
                recording,
                () -> Units.count(analyzer.samplesRead(), "sample")
                        + (total == 0 ? "" : ", " + 100 * analyzer.samplesRead() / total + "%"),
                () -> analyzer.analyze(source));
    }
}
