package lowcrest.cli.plan;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import lowcrest.cli.results.Figures;
import lowcrest.lab.curves.BandPlan;
import lowcrest.modem.WaveformChoice;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.waveform.Profile;
import lowcrest.waveform.awpm.PacketPlanner;

/** A division of the band as {@code plan} shows it. */
record BandReport(String waveform, WaveformChoice choice, Profile profile, BandPlan plan) {
    String headline() {
        int count = plan.leaves().size();
        return waveform + " takes " + count + (count == 1 ? " leaf." : " leaves.");
    }

    void addTo(Report report) {
        Table table = leaves();
        report.line(
                        "widths, lowest first",
                        plan.widths().stream().map(String::valueOf).collect(Collectors.joining(" ")))
                .line("energy in band", String.format(Locale.ROOT, "%.1f%%", 100 * plan.inBand()))
                .value("leaves", plan.widths())
                .value("in_band", plan.inBand())
                .value("bands", table.records())
                .value("gain_db", plan.gainsDb())
                .table(table);
        OptionalDouble alphaDb = choice.planner() instanceof PacketPlanner packets
                ? OptionalDouble.of(packets.pruner().alphaDb())
                : OptionalDouble.empty();
        report.figure(Figures.of(plan.gainPlot("The channel and the leaves' edges", alphaDb)));
        report.figure(Figures.of(BandPlan.widthPlot("The leaves", List.of(plan.widthTrace(waveform)))));
    }

    /** One line for each leaf. */
    Table leaves() {
        Table table = new Table(
                new Table.Column("first", "first subcarrier", "%d"),
                new Table.Column("width", "width", "%d"),
                new Table.Column("from_hz", "from, Hz", "%,.0f"),
                new Table.Column("least_gain_db", "least gain, dB", "%.1f"),
                new Table.Column("most_gain_db", "most", "%.1f"),
                new Table.Column("in_band", "energy in band", "%.4f"));
        for (BandPlan.Leaf leaf : plan.leaves()) {
            List<Double> gainsDb = plan.gainsDb().subList(leaf.first(), leaf.first() + leaf.width());
            table.add(
                    leaf.first(),
                    leaf.width(),
                    ((leaf.first() - 0.5) / profile.subcarriers() - 0.5) * profile.bandwidthHz(),
                    Collections.min(gainsDb),
                    Collections.max(gainsDb),
                    leaf.inBand());
        }
        return table;
    }
}
