package lowcrest.cli.plan;

import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import lowcrest.cli.sweep.IdealOptions;
import lowcrest.lab.curves.BandPlan;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.modem.WaveformChoice;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import lowcrest.waveform.awpm.PacketPlanner;

/** A division of the band as {@code plan} shows it. */
record BandReport(String waveform, WaveformChoice choice, IdealSetup setup, BandPlan plan) {
    Report build(IdealOptions ideal) {
        int count = plan.leaves().size();
        Report report = new Report(waveform + " takes " + count + (count == 1 ? " leaf." : " leaves."));
        ideal.describe(setup, report);

        report.line(
                        "widths, lowest first",
                        plan.widths().stream().map(String::valueOf).collect(Collectors.joining(" ")))
                .line("energy in band", "%.1f%%", 100 * plan.inBand())
                .value("leaves", plan.widths())
                .value("in_band", plan.inBand())
                .mainTable("bands", leaves())
                .value("gain_db", plan.gainsDb());
        OptionalDouble alphaDb = choice.planner() instanceof PacketPlanner packets
                ? OptionalDouble.of(packets.pruner().alphaDb())
                : OptionalDouble.empty();
        report.figure(plan.gainPlot("The channel and the leaves' edges", alphaDb));
        return report.figure(BandPlan.widthPlot("The leaves", List.of(plan.widthTrace(waveform))));
    }

    /** One line for each leaf. */
    private Table leaves() {
        return new Rows<>(plan.leaves())
                .column("first", "first subcarrier", "%d", BandPlan.Leaf::first)
                .column("width", "width", "%d", BandPlan.Leaf::width)
                .column("from_hz", "from, Hz", "%,.0f", this::fromHz)
                .column("least_gain_db", "least gain, dB", "%.1f", leaf -> Collections.min(gainsDb(leaf)))
                .column("most_gain_db", "most gain", "%.1f", leaf -> Collections.max(gainsDb(leaf)))
                .column("in_band", "energy in band", "%.4f", BandPlan.Leaf::inBand);
    }

    private double fromHz(BandPlan.Leaf leaf) {
        return ((leaf.first() - 0.5) / setup.profile().subcarriers() - 0.5)
                * setup.profile().bandwidthHz();
    }

    private List<Double> gainsDb(BandPlan.Leaf leaf) {
        return plan.gainsDb().subList(leaf.first(), leaf.first() + leaf.width());
    }
}
