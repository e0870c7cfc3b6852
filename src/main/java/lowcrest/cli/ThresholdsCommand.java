package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.lab.ThresholdSweep;
import lowcrest.report.Report;
import lowcrest.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest thresholds}. */
@Command(
        name = "thresholds",
        description = "Measure the SNR that each modulation and code needs: the table that the link's policy goes by.",
        footer = {
            "",
            "Examples:",
            "  lowcrest thresholds --modulation qpsk --code ldpc-1/2,conv-1/2",
            "  lowcrest thresholds --csv src/main/resources/lowcrest/link/thresholds.csv --force"
        })
final class ThresholdsCommand extends Job {
    @Option(
            names = "--modulation",
            order = 1,
            paramLabel = "NAMES",
            description = "Separated by commas (default: all).")
    String modulations = "auto";

    @Option(names = "--code", order = 2, paramLabel = "NAMES", description = "The same.")
    String codes = "auto";

    @Option(
            names = "--frames",
            order = 3,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Frames for each line (default: 150).")
    int frames = 150;

    @Mixin
    SweepOptions sweeping = new SweepOptions();

    @Option(names = "--csv", order = 92, paramLabel = "FILE", description = "Also write the table as CSV.")
    @Nullable
    Path csv;

    @Override
    Outcome run(Outputs outputs) throws IOException {
        ThresholdSweep sweep = new ThresholdSweep(frames, seed);
        List<Modulation> chosenModulations = named(modulations, List.of(Modulation.values()), Parts::modulation);
        List<Code> chosenCodes = named(codes, List.of(Code.values()), Parts::code);
        Consumer<Table> writeCsv = outputs.stageTable(csv);
        SweepOptions.Swept<List<ThresholdSweep.Row>> swept =
                sweeping.run(this, outputs, "frame", sweeper -> sweep.run(chosenModulations, chosenCodes, sweeper));
        Table table = new Table(
                new Table.Column("modulation", "modulation", "%s"),
                new Table.Column("code", "code", "%s"),
                new Table.Column("bytes", "bytes", "%d"),
                new Table.Column("snr_db", "SNR, dB", "%.2f"),
                new Table.Column("spread_db", "spread, dB", "%.2f"));
        for (ThresholdSweep.Row row : swept.result()) {
            table.add(
                    row.modulation().label(),
                    row.code().label(),
                    row.threshold().bytes(),
                    Math.rint(100 * row.threshold().snrDb()) / 100,
                    Math.rint(100 * row.threshold().spreadDb()) / 100);
        }
        writeCsv.accept(table);
        return swept.outcome(
                new Report("The SNR, as the receiver reports it, at which half the frames are lost on AWGN.")
                        .value("rows", table.records())
                        .table(table));
    }

    private static <T> List<T> named(String text, List<T> all, Function<String, T> part) {
        return Parts.isAuto(text)
                ? all
                : PartSpec.split(text).stream().map(part).toList();
    }
}
