package lowcrest.cli.recording;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.PowerTally;
import lowcrest.io.Units;
import lowcrest.lab.analysis.Analysis;
import lowcrest.lab.analysis.BurstRule;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;

/** The part of {@code analyze}'s result that is about the bursts and their peaks. */
record BurstReport(Analysis analysis, double rateHz) {
    private static final List<String> SHARES = List.of("1e-1", "1e-2", "1e-3", "1e-4", "1e-5", "1e-6");
    private static final int TERMINAL_ROWS = 10;
    private static final int PAGE_ROWS = 50;
    private static final double CCDF_STEPS_PER_DB = 20;

    /** Bursts that are less than this over the threshold dip under it. */
    private static final double SAFE_MARGIN_DB = 3;

    String summary() {
        return switch (activity()) {
            case "silent" -> analysis.power().samples() == 0 ? "all invalid" : "silent";
            case "continuous" -> "continuous";
            default -> Units.count(analysis.bursts().count(), "burst");
        };
    }

    void addTo(Report report, boolean thresholdGiven, Consumer<String> warn) {
        Analysis.Bursts bursts = analysis.bursts();
        PowerTally power = bursts.ccdf().power();
        Optional<BurstRule> rule = bursts.rule();
        double duty = (double) power.samples() / (double) analysis.power().samples();
        double thresholdDbfs =
                rule.map(known -> Decibels.ofPower(known.threshold())).orElse(Double.NaN);
        report.value("activity", activity())
                .value("noise_floor_dbfs", rule.map(BurstRule::floor).map(Decibels::ofPower))
                .value("threshold_dbfs", thresholdDbfs)
                .value("threshold_from_sample", rule.isEmpty() ? null : bursts.ruleFrom())
                .value("gap_s", rule.map(known -> known.gapSamples() / rateHz))
                .value("burst_count", bursts.count())
                .value("burst_samples", power.samples())
                .value("duty_cycle", duty)
                .value("burst_power_dbfs", power.powerDbfs())
                .value("burst_peak_dbfs", power.peakDbfs())
                .value("burst_papr_db", power.paprDb());
        Map<String, Double> levels = new LinkedHashMap<>();
        SHARES.forEach(share -> levels.put(share, bursts.ccdf().levelDb(Double.parseDouble(share))));
        report.value("ccdf_db", levels);

        rule.ifPresent(known -> report.line("threshold", describe(known, thresholdGiven)));
        if (bursts.count() == 0) {
            report.line("bursts", "none");
            return;
        } else if (rule.isEmpty()) {
            report.line(
                    "bursts",
                    "no noise floor shows, so it is taken as one burst: a continuous signal, noise alone, or bursts too weak to part");
            return;
        }
        report.line("bursts", "%,d, filling %s of the time", bursts.count(), Units.percent(duty))
                .line("bursts alone", AnalysisReport.levels(power));
        if (bursts.ruleFrom() > 0) {
            warn.accept(Units.format(
                    "the noise floor moved, and this threshold holds only from sample %,d; --threshold sets one for all",
                    bursts.ruleFrom()));
        }
        bursts.floorRoseBy()
                .ifPresent(sample -> warn.accept(Units.format(
                        "by sample %,d a second floor lies above the threshold, so bursts may have run together; try a higher --threshold",
                        sample)));
        if (power.powerDbfs() < thresholdDbfs + SAFE_MARGIN_DB) {
            warn.accept(
                    "the bursts are close to the threshold, so some may be split or missed; try --threshold and --gap");
        }
    }

    void addTables(Report report) {
        Analysis.Bursts bursts = analysis.bursts();
        report.value("bursts", list(bursts.listed().size()).records());
        if (bursts.count() == 0) {
            return;
        }
        List<Double> shares = SHARES.stream()
                .map(Double::valueOf)
                .filter(share -> !Double.isNaN(bursts.ccdf().levelDb(share)))
                .toList();
        Table levels = new Rows<>(shares)
                .column("ccdf", "share of samples in bursts", "%.0e", share -> share)
                .column("level_db", "over their mean, dB", "%.2f", bursts.ccdf()::levelDb)
                .column("gaussian_db", "Gaussian", "%.2f", Ccdf::gaussianLevelDb);
        report.terminalTable(levels).pageTable(levels);
        if (bursts.rule().isPresent() && !bursts.listed().isEmpty()) {
            report.terminalTable(list(TERMINAL_ROWS)).pageTable(list(PAGE_ROWS));
        }
    }

    /** The first few bursts. */
    Table list(int most) {
        List<Analysis.Burst> listed = analysis.bursts().listed();
        int rows = Math.min(most, listed.size());
        long count = analysis.bursts().count();
        String decimals = "%." + Math.max(0, (int) Math.ceil(Math.log10(rateHz))) + "f";
        String heading = rows < count ? "first " + rows + " of " + Units.count(count, "burst") : "burst";
        return Rows.numbered(rows)
                .column("burst", heading, "%d", n -> n + 1)
                .split(n -> List.of(listed.get(n)))
                .column("sample", "from sample", "%,d", Analysis.Burst::start)
                .column("samples", "samples", "%,d", Analysis.Burst::samples)
                .column("start_s", "start, s", decimals, burst -> (double) burst.start() / rateHz)
                .column("duration_s", "length, s", decimals, burst -> (double) burst.samples() / rateHz)
                .column("power_dbfs", "power, dBFS", "%.2f", Analysis.Burst::powerDbfs)
                .column("papr_db", "PAPR, dB", "%.2f", Analysis.Burst::paprDb);
    }

    /** Returns the levels at which a CCDF is listed, from the mean power up to the peak. */
    private static List<Double> ccdfLevelsDb(Ccdf ccdf) {
        double paprDb = ccdf.power().paprDb();
        return IntStream.range(0, Double.isNaN(paprDb) ? 0 : 1 + (int) (paprDb * CCDF_STEPS_PER_DB))
                .mapToObj(step -> step / CCDF_STEPS_PER_DB)
                .toList();
    }

    Table ccdf() {
        Ccdf ccdf = analysis.bursts().ccdf();
        return new Rows<>(ccdfLevelsDb(ccdf))
                .hidden("level_db", db -> db)
                .hidden("ccdf", ccdf::share)
                .hidden("gaussian_ccdf", Ccdf::gaussianShare);
    }

    private String activity() {
        return !(analysis.power().meanPower() > 0)
                ? "silent"
                : analysis.bursts().rule().isPresent() ? "bursts" : "continuous";
    }

    private String describe(BurstRule rule, boolean given) {
        String floor = Double.isNaN(rule.floor())
                ? ""
                : rule.floor() == 0
                        ? ", with no noise between bursts"
                        : Units.format(", with the noise floor at %.1f dBFS", Decibels.ofPower(rule.floor()));
        return Units.format(
                "%.1f dBFS%s%s; a gap of %s (%s) parts two bursts",
                Decibels.ofPower(rule.threshold()),
                given ? " as given" : "",
                floor,
                Units.count(rule.gapSamples(), "sample"),
                Units.time(rule.gapSamples() / rateHz));
    }
}
