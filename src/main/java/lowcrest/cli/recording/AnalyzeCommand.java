package lowcrest.cli.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.job.Progress;
import lowcrest.cli.options.AclrOptions;
import lowcrest.cli.options.RecordingOptions;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.analysis.Analysis;
import lowcrest.lab.analysis.Analyzer;
import lowcrest.lab.analysis.BurstRule;
import lowcrest.recording.Recording;
import lowcrest.recording.SampleSource;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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

    @Parameters(paramLabel = "REC", description = RecordingOptions.HELP)
    Path file;

    @Option(
            names = "--threshold",
            order = 1,
            paramLabel = "DBFS",
            converter = Converters.Dbfs.class,
            description = "The power, less DC, above which a burst begins (default: found from the noise floor).")
    @Nullable
    Double thresholdDbfs;

    @Option(
            names = "--gap",
            order = 2,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description =
                    "The shortest gap that parts two bursts, such as 2ms; 0 parts every pulse (default: 8 to 64 samples, more for weaker bursts).")
    @Nullable
    Double gapS;

    @Option(
            names = "--list",
            order = 3,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "How many bursts to list, up to 100k; all are counted and measured (default: 1000).")
    int listed = 1000;

    @Option(names = "--remove-dc", order = 4, description = "Subtract the mean before measuring power and spectrum.")
    boolean removeDc;

    @Option(
            names = "--fft",
            order = 5,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The spectrum's bins, a power of two from 16 to 65536 (default: 256 to 2048, by length).")
    @Nullable
    Integer fftSize;

    @Mixin
    AclrOptions aclr = new AclrOptions();

    @Mixin
    RecordingOptions input = new RecordingOptions();

    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the listed bursts as CSV.")
    @Nullable
    Path burstCsv;

    @Option(names = "--spectrum-csv", order = 92, paramLabel = "FILE", description = "Also write the spectrum as CSV.")
    @Nullable
    Path spectrumCsv;

    @Option(names = "--ccdf-csv", order = 92, paramLabel = "FILE", description = "Also write the CCDF as CSV.")
    @Nullable
    Path ccdfCsv;

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Consumer<Table> writeBursts = outputs.stageTable(burstCsv);
        Consumer<Table> writeSpectrum = outputs.stageTable(spectrumCsv);
        Consumer<Table> writeCcdf = outputs.stageTable(ccdfCsv);
        try (Recording recording = input.open(file, outputs)) {
            double rateHz = RecordingOptions.requireRateHz(recording);
            Analyzer analyzer = new Analyzer(settings(rateHz), recording.datatype(), rateHz);
            List<String> warnings = new ArrayList<>();
            aclr.resolve(recording, warnings::add);
            outputs.finishOnInterrupt(analyzer::stop);
            Analysis analysis = read(recording, analyzer);
            if (analysis.samples() == 0) {
                throw new BadInput(recording.name() + " holds no samples");
            }

            Report report = new Report(AnalysisReport.headline(recording, analysis, rateHz, analyzer.wasStopped()));
            report.value("samples", analysis.samples())
                    .value("duration_s", (double) analysis.samples() / rateHz)
                    .value("interrupted", analyzer.wasStopped());
            RecordingOptions.describe(recording, report, warnings::add);
            AnalysisReport.addCaptures(recording.metadata(), warnings::add);
            AnalysisReport.addLevels(report, analysis, recording.datatype(), removeDc, warnings::add);
            BurstReport.add(report, analysis, rateHz, thresholdDbfs != null, warnings::add);
            SpectrumReport.add(report, analysis, rateHz, aclr);
            AnalysisFigures.add(report, analysis, recording.metadata(), rateHz, removeDc);
            report.value("warnings", warnings);
            warnings.forEach(report::caution);
            warnings.forEach(this::warn);
            BurstReport.addTables(report, analysis, rateHz);

            writeBursts.accept(BurstReport.list(analysis, rateHz, listed));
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
        if (thresholdDbfs != null && !(Math.abs(thresholdDbfs) <= 250)) {
            throw new BadInput("--threshold must be from -250 to 250 dBFS, got " + thresholdDbfs);
        }
        if (gapS != null && !(gapS >= 0 && gapS * rateHz <= BurstRule.LONGEST_GAP)) {
            throw new BadInput("--gap must be from 0 to " + Units.count(BurstRule.LONGEST_GAP, "sample") + ", here "
                    + Units.si(BurstRule.LONGEST_GAP / rateHz, "s") + "; a bare time is in seconds");
        }
        if (listed < 0 || listed > MOST_LISTED) {
            throw new BadInput("--list must be from 0 to " + MOST_LISTED + ", got " + listed);
        }
        if (fftSize != null
                && (Integer.bitCount(fftSize) != 1 || fftSize < Analyzer.LEAST_FFT_SIZE || fftSize > LARGEST_FFT)) {
            throw new BadInput("--fft must be a power of two from 16 to 65536, got " + fftSize);
        }
        return new Analyzer.Settings(
                RecordingOptions.optional(thresholdDbfs),
                gapS == null ? OptionalInt.empty() : OptionalInt.of((int) Math.max(1, Math.round(gapS * rateHz))),
                fftSize == null ? OptionalInt.empty() : OptionalInt.of(fftSize),
                listed,
                removeDc);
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
