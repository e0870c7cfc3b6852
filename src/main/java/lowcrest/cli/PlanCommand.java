package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import lowcrest.lab.BandPlan;
import lowcrest.lab.IdealSetup;
import lowcrest.modem.DriveSettings;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.waveform.Profile;
import lowcrest.waveform.awpm.PacketPlanner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest plan}. */
@Command(
        name = "plan",
        description = "Show how a waveform divides the band on one draw of a channel, which it knows ideally.",
        footer = {
            "",
            "Examples:",
            "  lowcrest plan --channel etu --seed 3 --report plan.html",
            "  lowcrest plan --waveform awpm:alpha=-10.45,beta0=2.63 --channel chafii --subcarriers 64"
        })
final class PlanCommand extends Job {
    @Option(
            names = "--waveform",
            order = 10,
            paramLabel = "NAME",
            description = {"One of these (default: awpm):", Parts.WAVEFORMS})
    String waveform = "awpm";

    @Mixin
    IdealOptions ideal = new IdealOptions();

    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the leaves as CSV.")
    @Nullable
    Path csv;

    @Override
    Outcome run(Outputs outputs) throws IOException {
        String name = Parts.isAuto(waveform) ? WaveformKind.AWPM.name() : waveform.strip();
        WaveformChoice choice = Parts.waveform(name);
        IdealSetup setup = ideal.resolve(DriveSettings.LINEAR, 0, seed);
        Consumer<Table> writeCsv = outputs.stageTable(csv);
        BandPlan plan = BandPlan.of(setup, choice);

        Table table = table(plan, setup.profile());
        writeCsv.accept(table);
        int count = plan.leaves().size();
        Report report = new Report(name + " takes " + count + (count == 1 ? " leaf." : " leaves."));
        ideal.describe(setup, report);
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
        report.figure(Figures.of(BandPlan.widthPlot("The leaves", List.of(plan.widthTrace(name)))));
        return new Outcome(report, Optional.empty());
    }

    private static Table table(BandPlan plan, Profile profile) {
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
