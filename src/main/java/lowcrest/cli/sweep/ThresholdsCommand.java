package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import lowcrest.cli.job.Outputs;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.ModeOptions;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.SweepOptions;
import lowcrest.io.Units;
import lowcrest.lab.curves.ThresholdSweep;
import lowcrest.link.adapt.Threshold;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

/** {@code lowcrest thresholds}. */
@Command(
        name = "thresholds",
        description = "Measure the SNR that each modulation and code needs: the table that the link's policy goes by.",
        footer = {
            "",
            "Examples:",
            "  lowcrest thresholds --modulation qpsk --code ldpc-1/2,conv-1/2",
            "  lowcrest thresholds --csv src/main/resources/lowcrest/link/adapt/thresholds.csv --force"
        })
public final class ThresholdsCommand extends ShardableCommand {
    public ThresholdsCommand() {
        super(
                ModeOptions.MODULATION.label("NAMES").help("Separated by commas (default: all)."),
                ModeOptions.CODE.label("NAMES").help("Separated by commas (default: all)."),
                SweepOptions.FRAMES.usual(150).help("Frames for each line (default: {})."));
    }

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        ThresholdSweep sweep = new ThresholdSweep(get(SweepOptions.FRAMES), seed());
        List<Modulation> chosenModulations =
                named(get(ModeOptions.MODULATION), List.of(Modulation.values()), Parts::modulation);
        List<Code> chosenCodes = named(get(ModeOptions.CODE), Threshold.MEASURED_CODES, Parts::code);
        return new Sweep<>(
                "frame",
                sweeper -> sweep.run(chosenModulations, chosenCodes, sweeper),
                (rows, interrupted) -> show(rows));
    }

    private static Report show(List<ThresholdSweep.Row> rows) {
        Table table = new Rows<>(rows)
                .column(
                        "modulation",
                        "modulation",
                        "%s",
                        row -> row.modulation().label())
                .column("code", "code", "%s", row -> row.code().label())
                .split(row -> List.of(row.threshold()))
                .column("bytes", "bytes", "%d", at -> at.bytes())
                .column("snr_db", "SNR, dB", "%.2f", at -> Units.hundredths(at.snrDb()))
                .column("spread_db", "spread, dB", "%.2f", at -> Units.hundredths(at.spreadDb()));
        Report report = new Report("The SNR, as the receiver reports it, at which half the frames are lost on AWGN.");
        return report.mainTable("rows", table);
    }

    private static <T> List<T> named(String text, List<T> all, Function<String, T> part) {
        return Parts.isAuto(text)
                ? all
                : PartSpec.split(text).stream().map(part).toList();
    }
}
