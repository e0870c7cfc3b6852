package lowcrest.lab.papers.kliks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import lowcrest.lab.papers.kliks.KliksDraw.Model;
import lowcrest.lab.papers.kliks.KliksDraw.Overlap;
import lowcrest.lab.papers.study.Study;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.waveform.loading.Loader;

/** Figure 4 and its claims: each loader's bits and errors against SNR, with one gain an atom. */
public record KliksLoaders(Study study) implements Runnable {
    private static final double[] SNRS_DB = Study.range(0, 5, 30);
    private static final double HIGH_DB = 30;

    /** The share of OFDM's bits that counts as comparable. */
    private static final double COMPARABLE = 0.9;

    private record Series(String label, List<KliksPoint> points) {
        KliksPoint at(double snrDb) {
            return points.stream()
                    .filter(point -> point.snrDb() == snrDb)
                    .findFirst()
                    .orElseThrow();
        }

        Curve trace(Function<KliksPoint, Point> value) {
            return new Curve(label, Style.MEASURED, points.stream().map(value).toList());
        }
    }

    @Override
    public void run() {
        Series ofdm = new Series(
                "no overlap", new KliksSweep(study, Overlap.NONE, Model.ONE_GAIN).run(Loader.PLAIN, SNRS_DB));
        List<Series> curves = new ArrayList<>(List.of(ofdm));
        for (Overlap overlap : List.of(Overlap.WEAK, Overlap.STRONG)) {
            KliksSweep sweep = new KliksSweep(study, overlap, Model.ONE_GAIN);
            Function<Loader, Series> measure =
                    loader -> new Series(overlap.label() + ", " + loader.label(), sweep.run(loader, SNRS_DB));
            Series plain = measure.apply(Loader.PLAIN);
            Series aware = measure.apply(Loader.AWARE);
            Series poured = measure.apply(Loader.WATER_FILLING);
            curves.addAll(List.of(plain, aware, poured));

            String name = overlap.label() + " overlap";
            judgeErrors(name, plain, aware);
            judgeCapacity(name, plain, aware);
            judgeAgainstOfdm(name, aware, ofdm);
            judgeWaterFilling(name, poured.at(KliksSweep.COMPARED_DB), aware.at(KliksSweep.COMPARED_DB));
        }
        plot(curves);
    }

    private void judgeErrors(String overlap, Series plain, Series aware) {
        KliksPoint blind = plain.at(KliksSweep.COMPARED_DB);
        study.claim(
                "Eq. 8",
                Study.text("Plain loading misses a BER of 1e-3 at %.0f dB: %s", blind.snrDb(), overlap),
                "in words",
                blind.summary(),
                blind.missesTarget());
        DoublePredicate meets = db -> aware.at(db).meetsTarget();
        study.claim(
                "Eq. 11",
                "Aware loading meets it at every SNR: " + overlap,
                "1e-3",
                Study.text(
                        "%s; at %.0f dB, %s",
                        where(meets),
                        KliksSweep.COMPARED_DB,
                        aware.at(KliksSweep.COMPARED_DB).summary()),
                Arrays.stream(SNRS_DB).allMatch(meets));
    }

    private void judgeCapacity(String overlap, Series plain, Series aware) {
        DoublePredicate more = db -> aware.at(db).bitsPerAtom() > plain.at(db).bitsPerAtom();
        study.claim(
                "Fig. 4",
                "Aware loading carries more bits than plain at every SNR: " + overlap,
                "figure",
                Study.text(
                        "%s; at %.0f dB, %.2f against %.2f",
                        where(more),
                        KliksSweep.COMPARED_DB,
                        aware.at(KliksSweep.COMPARED_DB).bitsPerAtom(),
                        plain.at(KliksSweep.COMPARED_DB).bitsPerAtom()),
                Arrays.stream(SNRS_DB).allMatch(more));
        DoublePredicate moreOnTarget =
                db -> aware.at(db).meetsTarget() && (plain.at(db).missesTarget() || more.test(db));
        study.claim(
                "Fig. 4",
                "It does if a loading that misses the target counts for nothing: " + overlap,
                "figure",
                where(moreOnTarget),
                Arrays.stream(SNRS_DB).allMatch(moreOnTarget));
    }

    private void judgeAgainstOfdm(String overlap, Series aware, Series ofdm) {
        for (double db : new double[] {KliksSweep.COMPARED_DB, HIGH_DB}) {
            double own = aware.at(db).bitsPerAtom();
            double rival = ofdm.at(db).bitsPerAtom();
            study.claim(
                    "Section 6",
                    Study.text(
                            "Aware loading has %.0f%% of OFDM's bits an atom at %.0f dB: %s",
                            100 * COMPARABLE, db, overlap),
                    "comparable",
                    Study.text("%.2f against %.2f, or %.0f%%", own, rival, 100 * own / rival),
                    own >= COMPARABLE * rival);
        }
    }

    private void judgeWaterFilling(String overlap, KliksPoint poured, KliksPoint aware) {
        study.claim(
                "Eq. 6",
                Study.text("Water-filling meets the target at %.0f dB: %s", poured.snrDb(), overlap),
                "1e-3",
                poured.summary(),
                poured.meetsTarget());
        study.claim(
                "Eq. 6",
                "There it carries no fewer bits than aware loading: " + overlap,
                "optimal",
                Study.text("%.2f against %.2f", poured.bitsPerAtom(), aware.bitsPerAtom()),
                poured.bitsPerAtom() >= aware.bitsPerAtom());
    }

    private void plot(List<Series> curves) {
        String axis = "mean energy of an atom over N0, dB";
        study.plots.add(new Figure("Fig. 4: bits loaded", axis, "bits an atom")
                .with(curves.stream()
                        .map(curve -> curve.trace(KliksPoint::bits))
                        .toList()));
        List<Curve> errors = new ArrayList<>();
        curves.forEach(curve -> errors.add(curve.trace(point -> point.errors().at(point.snrDb()))));
        errors.add(Curve.theory("target", SNRS_DB[0], HIGH_DB, db -> KliksDraw.GAP.targetBer()));
        study.plots.add(Figure.ofRates("Fig. 4: errors of those loadings", axis, "bit error rate")
                .with(errors));
    }

    private static String where(DoublePredicate holds) {
        List<String> snrs = Arrays.stream(SNRS_DB)
                .filter(holds)
                .mapToObj(db -> Study.text("%.0f", db))
                .toList();
        String range = Study.text("from %.0f to %.0f dB", SNRS_DB[0], HIGH_DB);
        if (snrs.isEmpty()) {
            return "nowhere " + range;
        }
        return snrs.size() == SNRS_DB.length ? range : "only at " + String.join(", ", snrs) + " dB";
    }
}
