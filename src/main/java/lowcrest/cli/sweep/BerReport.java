package lowcrest.cli.sweep;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import lowcrest.cli.results.Figures;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.io.Units;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.plot.Plot;
import lowcrest.lab.plot.Trace;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** The table and figures of {@code lowcrest ber}. */
record BerReport(BitErrorSweep sweep, String code, List<BitErrorSweep.Curve> curves) {
    /** Returns the table. */
    Table addTo(Report report) {
        report.line("receiver", sweep.equalizer() + " equaliser, code " + code);
        Table table = table();
        report.value("snr_axis", sweep.axis().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .value("code", code)
                .value("points", table.records())
                .table(table);
        long rough = curves.stream()
                .flatMap(curve -> curve.points().stream())
                .filter(point -> point.bits().isRough())
                .count();
        if (rough > 0) {
            report.line(
                    "wide intervals",
                    "too few frames erred at " + Units.count(rough, "point") + "; a higher --max-bits narrows them");
        }
        List<Trace> bits = traces(BitErrorSweep.Point::bits);
        for (BitErrorSweep.Curve curve : curves) {
            if (!sweep.setup().isLinear()) {
                IdealOptions.describe(curve.scheme().label(), curve.drive(), report);
            }
        }
        curves.stream()
                .collect(Collectors.toMap(
                        curve -> curve.scheme().modulation(), curve -> curve, (a, b) -> a, TreeMap::new))
                .values()
                .forEach(curve -> theory(curve).ifPresent(bits::add));
        report.figure(figure("Bit errors", "bit error rate", bits));
        report.figure(
                sweep.code() == Code.NONE
                        ? figure("Symbol errors", "symbol error rate", traces(BitErrorSweep.Point::symbols))
                        : figure("Frame errors", "frame error rate", traces(BitErrorSweep.Point::frames)));
        return table;
    }

    private Table table() {
        boolean ownAxis = sweep.axis() == BitErrorSweep.Axis.SNR || sweep.axis() == BitErrorSweep.Axis.PEAK_SNR;
        boolean coded = sweep.code() != Code.NONE;
        Table table = SchemeOptions.table(
                new Table.Column("axis_db", sweep.axis().label() + ", dB", "%.2f").shownIf(ownAxis),
                new Table.Column("esn0_db", "Es/N0, dB", "%.2f"),
                new Table.Column("ebn0_db", "Eb/N0, dB", "%.2f"),
                new Table.Column("bits", "bits", "%d"),
                new Table.Column("errors", "errors", "%d"),
                new Table.Column("ber", "BER", "%.2e"),
                new Table.Column("ber_low", "95% from", "%.2e"),
                new Table.Column("ber_high", "to", "%.2e"),
                new Table.Column("ser", "SER", "%.2e").shownIf(!coded),
                Table.Column.hidden("ser_low"),
                Table.Column.hidden("ser_high"),
                Table.Column.hidden("frames"),
                new Table.Column("fer", "FER", "%.2e").shownIf(coded),
                Table.Column.hidden("fer_low"),
                Table.Column.hidden("fer_high"),
                Table.Column.hidden("backoff_db"));
        for (BitErrorSweep.Curve curve : curves) {
            for (BitErrorSweep.Point point : curve.points()) {
                Proportion bits = point.bits();
                Proportion symbols = point.symbols();
                Proportion frames = point.frames();
                SchemeOptions.addRow(
                        table,
                        curve.scheme(),
                        point.axisDb(),
                        point.esN0Db(),
                        point.ebN0Db(),
                        bits.trials(),
                        bits.failures(),
                        bits.rate(),
                        bits.low(),
                        bits.high(),
                        symbols.rate(),
                        symbols.low(),
                        symbols.high(),
                        frames.trials(),
                        frames.rate(),
                        frames.low(),
                        frames.high(),
                        curve.drive().backoffDb());
            }
        }
        return table;
    }

    private List<Trace> traces(Function<BitErrorSweep.Point, Proportion> measure) {
        return curves.stream().map(curve -> curve.of(measure).trace()).collect(Collectors.toCollection(ArrayList::new));
    }

    /** Uncoded OFDM with this curve's modulation and no amplifier, on its axis. Any fading is Rayleigh's to one subcarrier. */
    private Optional<Trace> theory(BitErrorSweep.Curve curve) {
        List<BitErrorSweep.Point> finite = curve.points().stream()
                .filter(point -> Double.isFinite(point.axisDb()))
                .toList();
        if (finite.isEmpty()) {
            return Optional.empty();
        }
        Modulation modulation = curve.scheme().modulation();
        double toEsN0Db = switch (sweep.axis()) {
            case ESN0, SNR -> 0;
            case EBN0 -> Decibels.ofPower(modulation.bits());
            case PEAK_SNR -> -curve.drive().backoffDb();
        };
        boolean fades = sweep.setup().channel().fades(sweep.setup().dopplerHz());
        DoubleSummaryStatistics range =
                finite.stream().mapToDouble(BitErrorSweep.Point::axisDb).summaryStatistics();
        return Optional.of(Trace.theory(
                "theory: uncoded " + modulation.label() + (fades ? " on Rayleigh" : " on AWGN"),
                range.getMin(),
                range.getMax(),
                db -> fades
                        ? Theory.berOnRayleigh(modulation, Decibels.toPower(db + toEsN0Db))
                        : Theory.berOnAwgn(modulation, Decibels.toPower(db + toEsN0Db))));
    }

    private Figure figure(String title, String yLabel, List<Trace> traces) {
        return Figures.of(new Plot(
                title + ", ideal channel knowledge",
                sweep.axis().label() + ", dB",
                yLabel,
                /* probability= */ true,
                traces));
    }
}
