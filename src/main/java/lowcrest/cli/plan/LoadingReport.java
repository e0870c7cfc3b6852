package lowcrest.cli.plan;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.io.Units;
import lowcrest.lab.curves.LoadingPlan;
import lowcrest.report.HeatMap;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import lowcrest.waveform.loading.Allocation;

/** A loading as {@code plan} shows it: maps over time and frequency. */
record LoadingReport(String waveform, LoadingPlan plan) {
    /** The subcarriers in one piece of the printed map. */
    private static final int PIECE = 64;

    String headline() {
        return Units.format("%s carries %.2f bits an atom.", waveform, bitsPerAtom());
    }

    Report addTo(Report report) {
        Allocation allocation = plan.allocation();
        double meanPower = allocation.totalPower() / allocation.atoms();
        double rateBps = allocation.totalBits() / plan.durationS();
        double ber = plan.predictedBer();
        String prediction =
                Double.isNaN(ber) ? "none, as no atom can carry two bits" : Units.format("%.1e, by formula", ber);

        report.line("frame", Units.count(plan.rows(), "row") + " over " + Units.si(plan.durationS(), "s"))
                .line("rate", Units.si(rateBps, "bit/s") + ", with no charge for code, training or header")
                .line("power spent", "%.1f%%", 100 * meanPower)
                .line("predicted BER", prediction)
                .value("bits_per_atom", bitsPerAtom())
                .value("rate_bps", rateBps)
                .value("predicted_ber", ber)
                .value("bits", byRow(allocation::bits))
                .value("power", byRow(allocation::power))
                .value("gain_db", byRow(plan::gainDb));
        for (int first = 0; first < plan.subcarriers(); first += PIECE) {
            report.terminalTable(piece(first, Math.min(first + PIECE, plan.subcarriers())));
        }
        return report.csv(atoms())
                .figure(map("The channel, known ideally", "gain, dB", plan::gainDb))
                .figure(map("Bits on each atom", "bits", allocation::bits))
                .figure(map("Power on each atom", "power, where the budget's mean is 1", allocation::power));
    }

    /** One line for each atom. */
    private Table atoms() {
        return Rows.numbered(plan.allocation().atoms())
                .hidden("row", atom -> atom / plan.subcarriers())
                .hidden("subcarrier", atom -> atom % plan.subcarriers())
                .hidden("gain_db", plan::gainDb)
                .hidden("bits", plan.allocation()::bits)
                .hidden("power", plan.allocation()::power);
    }

    private HeatMap map(String title, String valueLabel, IntToDoubleFunction valueOfAtom) {
        return HeatMap.ofAtoms(title, valueLabel, plan.rows(), plan.subcarriers(), valueOfAtom);
    }

    private List<List<Number>> byRow(IntFunction<Number> valueOfAtom) {
        int width = plan.subcarriers();
        return IntStream.range(0, plan.rows())
                .mapToObj(row -> IntStream.range(row * width, (row + 1) * width)
                        .mapToObj(valueOfAtom)
                        .toList())
                .toList();
    }

    private double bitsPerAtom() {
        return (double) plan.allocation().totalBits() / plan.allocation().atoms();
    }

    /** Prints the bits of a range of subcarriers. Neighbouring rows that are alike share a line. */
    private Table piece(int first, int end) {
        Table table = new Table(
                new Table.Column("rows", "rows", "%s"),
                new Table.Column(
                        "bits", "bits on subcarriers " + first + " to " + (end - 1) + " (. is 0, X is 10)", "%s"));
        for (int row = 0, last; row < plan.rows(); row = last + 1) {
            String line = line(row, first, end);
            last = row;
            while (last + 1 < plan.rows() && line(last + 1, first, end).equals(line)) {
                last++;
            }
            table.add(last == row ? Integer.toString(row) : row + "-" + last, line);
        }
        return table;
    }

    private String line(int row, int first, int end) {
        return IntStream.range(first, end)
                .map(k -> plan.allocation().bits(row * plan.subcarriers() + k))
                .mapToObj(bits -> bits == 0 ? "." : bits == 10 ? "X" : Integer.toString(bits))
                .collect(Collectors.joining());
    }
}
