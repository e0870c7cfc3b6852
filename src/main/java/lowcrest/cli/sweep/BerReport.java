package lowcrest.cli.sweep;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import lowcrest.cli.options.SchemeRows;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.Values;
import lowcrest.dsp.Decibels;
import lowcrest.io.Units;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Report;
import lowcrest.report.Table;

/** The table and figures of {@code lowcrest ber}. */
record BerReport(BitErrorSweep sweep, String code, List<BitErrorSweep.Curve> curves) {
    private record Row(BitErrorSweep.Curve curve, BitErrorSweep.Point at) {}

    Report build(Values values) {
        Report report = new Report("Error rates with ideal timing, channel knowledge and side information.");
        new IdealOptions(values).describe(sweep.setup(), report);
        IdealOptions.addBasis(sweep.setup(), curves.stream().map(BitErrorSweep.Curve::drive), report);
        report.line("receiver", sweep.equalizer() + " equaliser, code " + code);

        report.value("snr_axis", axisKey()).value("code", code).mainTable("points", table());
        long rough = curves.stream()
                .flatMap(curve -> curve.points().stream())
                .filter(point -> point.bits().isRough())
                .count();
        if (rough > 0) {
            report.line(
                    "wide intervals",
                    "too few frames erred at " + Units.count(rough, "point") + "; a higher --max-bits narrows them");
        }
        List<Curve> bits = traces(BitErrorSweep.Point::bits);
        Map<Modulation, BitErrorSweep.Curve> firstOfEach = new TreeMap<>();
        for (BitErrorSweep.Curve curve : curves) {
            firstOfEach.putIfAbsent(curve.scheme().modulation(), curve);
            if (!sweep.setup().isLinear()) {
                IdealOptions.describe(curve.scheme().label(), curve.drive(), report);
            }
        }
        firstOfEach.values().forEach(curve -> theory(curve).ifPresent(bits::add));
        report.figure(figure("Bit errors", "bit error rate", bits));
        report.figure(
                sweep.code() == Code.NONE
                        ? figure("Symbol errors", "symbol error rate", traces(BitErrorSweep.Point::symbols))
                        : figure("Frame errors", "frame error rate", traces(BitErrorSweep.Point::frames)));
        return report;
    }

    private String axisKey() {
        return sweep.axis().name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private Table table() {
        boolean ownAxis = sweep.axis() == BitErrorSweep.Axis.SNR || sweep.axis() == BitErrorSweep.Axis.PEAK_SNR;
        boolean coded = sweep.code() != Code.NONE;
        return SchemeRows.of(curves, BitErrorSweep.Curve::scheme)
                .split(curve -> curve.points().stream()
                        .map(point -> new Row(curve, point))
                        .toList())
                .column("axis_db", sweep.axis().label() + ", dB", "%.2f", row -> row.at.axisDb())
                .shownIf(ownAxis)
                .column("esn0_db", "Es/N0, dB", "%.2f", row -> row.at.esN0Db())
                .column("ebn0_db", "Eb/N0, dB", "%.2f", row -> row.at.ebN0Db())
                .column("bits", "bits", "%d", row -> row.at.bits().trials())
                .column("errors", "errors", "%d", row -> row.at.bits().failures())
                .column("ber", "BER", "%.2e", row -> row.at.bits().rate())
                .column("ber_low", "95% from", "%.2e", row -> row.at.bits().low())
                .column("ber_high", "95% to", "%.2e", row -> row.at.bits().high())
                .column("ser", "SER", "%.2e", row -> row.at.symbols().rate())
                .shownIf(!coded)
                .hidden("ser_low", row -> row.at.symbols().low())
                .hidden("ser_high", row -> row.at.symbols().high())
                .hidden("frames", row -> row.at.frames().trials())
                .column("fer", "FER", "%.2e", row -> row.at.frames().rate())
                .shownIf(coded)
                .hidden("fer_low", row -> row.at.frames().low())
                .hidden("fer_high", row -> row.at.frames().high())
                .column(
                        "backoff_db",
                        "back-off",
                        "%.1f",
                        row -> row.curve.drive().backoffDb())
                .shownIf(sweep.axis() == BitErrorSweep.Axis.PEAK_SNR)
                .hidden("snr_axis", row -> axisKey());
    }

    private List<Curve> traces(Function<BitErrorSweep.Point, Proportion> measure) {
        return curves.stream().map(curve -> curve.of(measure).trace()).collect(Collectors.toCollection(ArrayList::new));
    }

    /** The theory for uncoded OFDM of this modulation, with no amplifier. To one subcarrier, any fading is Rayleigh fading. */
    private Optional<Curve> theory(BitErrorSweep.Curve curve) {
        DoubleSummaryStatistics range = curve.points().stream()
                .mapToDouble(BitErrorSweep.Point::axisDb)
                .filter(Double::isFinite)
                .summaryStatistics();
        if (range.getCount() == 0) {
            return Optional.empty();
        }
        Modulation modulation = curve.scheme().modulation();
        double toEsN0Db = switch (sweep.axis()) {
            case ESN0, SNR -> 0;
            case EBN0 -> Decibels.ofPower(modulation.bits());
            case PEAK_SNR -> -curve.drive().backoffDb();
        };
        boolean fades = sweep.setup().channel().fades(sweep.setup().dopplerHz());

        return Optional.of(Curve.theory(
                "theory: uncoded " + modulation.label() + (fades ? " on Rayleigh" : " on AWGN"),
                range.getMin(),
                range.getMax(),
                db -> fades
                        ? Theory.berOnRayleigh(modulation, Decibels.toPower(db + toEsN0Db))
                        : Theory.berOnAwgn(modulation, Decibels.toPower(db + toEsN0Db))));
    }

    private Figure figure(String title, String yLabel, List<Curve> traces) {
        return Figure.ofRates(title + ", ideal channel knowledge", sweep.axis().label() + ", dB", yLabel)
                .with(traces);
    }
}
