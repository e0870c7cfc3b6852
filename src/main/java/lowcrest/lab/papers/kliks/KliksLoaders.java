package lowcrest.lab.papers.kliks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import lowcrest.lab.papers.kliks.KliksDraw.Model;
import lowcrest.lab.papers.kliks.KliksDraw.Overlap;
import lowcrest.lab.papers.study.Study;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.HeatMap;
import lowcrest.waveform.loading.Loader;

/** The experiments of Kliks and Bogucka: the loadings of one draw, and each loader's bits and errors against SNR. */
public record KliksLoaders(Study study) implements Runnable {
    private static final double[] SNRS_DB = Study.range(0, 5, 30);
    private static final double HIGH_DB = 30;

    /** Where the loaders are compared: mean energy of an atom over N0. */
    private static final double COMPARED_DB = 20;

    /** The share of OFDM's bits that counts as comparable. */
    private static final double COMPARABLE = 0.9;

    private record Series(String label, List<KliksPoint> points) {
        KliksPoint at(double snrDb) {
            return points.stream()
                    .filter(point -> point.snrDb() == snrDb)
                    .findFirst()
                    .orElseThrow();
        }

        double bitsAt(double snrDb) {
            return at(snrDb).bitsPerAtom();
        }

        Curve trace(Function<KliksPoint, Point> value) {
            return new Curve(label, Style.MEASURED, points.stream().map(value).toList());
        }
    }

    @Override
    public void run() {
        drawMaps();
        compareLoaders();
        judgeMultipath();
    }

    /** Figures 1 to 3: one draw of the channel, and each greedy loader's bits on it. */
    private void drawMaps() {
        KliksDraw draw = new KliksSweep(study, Overlap.STRONG, Model.ONE_GAIN).draw(0);
        map("Fig. 1: one draw of the channel", "gain, dB", draw::gainDb);
        int figure = 2;
        for (Loader loader : List.of(Loader.PLAIN, Loader.AWARE)) {
            String title =
                    Study.text("Fig. %d: %s loading at %.0f dB, strong overlap", figure++, loader.label(), COMPARED_DB);
            map(title, "bits", draw.load(loader, draw.crosstalk(), COMPARED_DB).get(0)::bits);
        }
    }

    private void map(String title, String valueLabel, IntToDoubleFunction valueOfAtom) {
        study.plots.add(HeatMap.ofAtoms(title, valueLabel, KliksDraw.ROWS, KliksDraw.SUBCARRIERS, valueOfAtom));
    }

    /** Tests equation 10's premise, that the channel is flat and still across an atom, by filtering the burst with its paths. */
    private void judgeMultipath() {
        KliksSweep sweep = new KliksSweep(study, Overlap.WEAK, Model.MULTIPATH);
        KliksPoint asPublished = sweep.run(Loader.AWARE, COMPARED_DB).get(0);
        KliksPoint informed = sweep.runInformed(Loader.AWARE, COMPARED_DB).get(0);
        study.claim(
                "Eq. 10",
                Study.text(
                        "One gain an atom describes the channel, so aware loading meets the target at %.0f dB through the paths themselves: weak overlap",
                        COMPARED_DB),
                "assumed",
                asPublished.summary() + "; told of the channel's own interference, " + informed.summary(),
                asPublished.meetsTarget());
    }

    /** Figure 4 and its claims, with one gain an atom. */
    private void compareLoaders() {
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
            judgeWaterFilling(name, poured.at(COMPARED_DB), aware.at(COMPARED_DB));
        }
        plot(curves);
    }

    private void judgeErrors(String overlap, Series plain, Series aware) {
        KliksPoint blind = plain.at(COMPARED_DB);
        study.claim(
                "Eq. 8",
                Study.text("Plain loading misses a BER of 1e-3 at %.0f dB: %s", blind.snrDb(), overlap),
                "in words",
                blind.summary(),
                blind.missesTarget());
        String there = Study.text(
                "; at %.0f dB, %s", COMPARED_DB, aware.at(COMPARED_DB).summary());
        everywhere(
                "Eq. 11",
                "Aware loading meets it at every SNR: " + overlap,
                "1e-3",
                there,
                db -> aware.at(db).meetsTarget());
    }

    private void judgeCapacity(String overlap, Series plain, Series aware) {
        DoublePredicate more = db -> aware.bitsAt(db) > plain.bitsAt(db);
        String there = Study.text(
                "; at %.0f dB, %.2f against %.2f", COMPARED_DB, aware.bitsAt(COMPARED_DB), plain.bitsAt(COMPARED_DB));
        everywhere(
                "Fig. 4", "Aware loading carries more bits than plain at every SNR: " + overlap, "figure", there, more);
        DoublePredicate moreOnTarget =
                db -> aware.at(db).meetsTarget() && (plain.at(db).missesTarget() || more.test(db));
        everywhere(
                "Fig. 4",
                "It does if a loading that misses the target counts for nothing: " + overlap,
                "figure",
                "",
                moreOnTarget);
    }

    private void judgeAgainstOfdm(String overlap, Series aware, Series ofdm) {
        for (double db : new double[] {COMPARED_DB, HIGH_DB}) {
            double own = aware.bitsAt(db);
            double rival = ofdm.bitsAt(db);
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
        study.figure("Fig. 4: bits loaded", axis, "bits an atom")
                .with(curves.stream()
                        .map(curve -> curve.trace(KliksPoint::bits))
                        .toList());
        List<Curve> errors = new ArrayList<>();
        curves.forEach(curve -> errors.add(curve.trace(point -> point.errors().at(point.snrDb()))));
        errors.add(Curve.theory("target", SNRS_DB[0], HIGH_DB, db -> KliksDraw.GAP.targetBer()));
        study.plots.add(Figure.ofRates("Fig. 4: errors of those loadings", axis, "bit error rate")
                .with(errors));
    }

    /** Claims that something holds at every SNR. The measurement says where it does, and ends with {@code detail}. */
    private void everywhere(String source, String claim, String published, String detail, DoublePredicate holds) {
        List<String> snrs = Arrays.stream(SNRS_DB)
                .filter(holds)
                .mapToObj(db -> Study.text("%.0f", db))
                .toList();
        String range = Study.text("from %.0f to %.0f dB", SNRS_DB[0], HIGH_DB);
        boolean all = snrs.size() == SNRS_DB.length;
        String where = snrs.isEmpty() ? "nowhere " + range : all ? range : "only at " + String.join(", ", snrs) + " dB";
        study.claim(source, claim, published, where + detail, all);
    }
}
