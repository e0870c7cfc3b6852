package lowcrest.lab.link;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.io.Units;
import lowcrest.report.Report;
import lowcrest.station.TransmitNode;
import lowcrest.station.learn.Learning;
import lowcrest.station.learn.LearningCourse;
import lowcrest.station.learn.Observed;

/** The part of a sender's report that says what it learnt of its amplifier, and what an observer measured. */
final class LearningReport {
    /** A weaker image or carrier leak, or one from fewer excerpts, may be only the fit's noise. */
    private static final double SHOWN_FAULT_DBC = -40;

    private static final int LEAST_FAULT_EXCERPTS = 100;

    /** An observed ACLR this far under the limit is more than the observer's own error. */
    private static final double UNDER_LIMIT_DB = 0.2;

    private LearningReport() {}

    /** Adds nothing for a sender that does not learn. */
    static void add(Report report, TransmitNode.Result sent, double limitDb, Consumer<String> warn) {
        Consumer<String> both = warn.andThen(report::caution);
        sent.learnt().ifPresent(state -> {
            addState(report, state, lastDriveDbfs(sent));
            if (!state.hasLearnt() && sent.observed().isEmpty()) {
                both.accept("nothing was learnt of the amplifier, so the drive never rose: " + whyNothing(sent));
            }
        });
        sent.observed().ifPresent(observed -> addObserved(report, observed, limitDb, both));
    }

    private static double lastDriveDbfs(TransmitNode.Result sent) {
        return sent.course().orElseThrow().points().stream()
                .mapToDouble(LearningCourse.Point::driveDbfs)
                .reduce(Double.NaN, (earlier, later) -> later);
    }

    private static void addState(Report report, Learning.State state, double driveDbfs) {
        double imageDbc = standingOut(state, state.model().faults().imageDbc());
        double leakDbc = standingOut(state, state.model().faults().leakDbfs() - driveDbfs);
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("excerpts", state.excerpts());
        values.put("settled", state.settled());
        values.put("cap_dbfs", state.capDbfs());
        values.put("margin_db", state.model().marginDb());
        values.put("image_dbc", imageDbc);
        values.put("carrier_leak_dbc", leakDbc);
        String stage = !state.hasLearnt()
                ? "nothing learnt"
                : (state.settled() ? "settled, from " : "not yet settled, from ")
                        + Units.count(state.excerpts(), "excerpt");
        report.value("learning", values)
                .line(
                        "learning",
                        stage + "; the drive's cap is " + Units.db(state.capDbfs()) + "FS, with "
                                + Units.db(state.model().marginDb()) + " of ACLR kept as a margin");
        if (!Double.isNaN(imageDbc)) {
            report.line("modulator's image", Units.db(imageDbc) + "c, as learnt");
        }
        if (!Double.isNaN(leakDbc)) {
            report.line("carrier leak", Units.db(leakDbc) + "c, as learnt");
        }
    }

    private static double standingOut(Learning.State state, double dbc) {
        return state.excerpts() >= LEAST_FAULT_EXCERPTS && dbc > SHOWN_FAULT_DBC ? dbc : Double.NaN;
    }

    private static String whyNothing(TransmitNode.Result sent) {
        return sent.heardFeedback()
                ? "the run or its frames were too short, or the far receiver clips; if it does, lower its `rx-gain`"
                : "no feedback came";
    }

    private static void addObserved(Report report, Observed observed, double limitDb, Consumer<String> warn) {
        report.value("observed_aclr_db", observed.aclrDb())
                .value("observed_basis", EmissionBasis.MEASURED.label())
                .value("observed_frames", observed.measured());
        if (observed.measured() > 0) {
            report.line(
                    "observed",
                    "ACLR " + Units.db(observed.aclrDb()) + " in the adjacent channels of "
                            + Units.count(observed.measured(), "frame") + ", less the observer's noise; "
                            + EmissionBasis.MEASURED.label());
        }
        String ofHeard = " of the " + Units.count(observed.heard(), "frame")
                + " that it heard, so the limit then rested on the model; ";
        if (observed.heard() == 0) {
            warn.accept(
                    "the observer heard none of this sender's frames, so it measured nothing; check its coupler, or raise `observe-gain`");
        } else if (observed.clipped() > observed.measured() && observed.clipped() >= observed.hidden()) {
            warn.accept("the observer clipped in " + observed.clipped() + ofHeard
                    + "lower `observe-gain`, or add attenuation");
        } else if (observed.hidden() > observed.measured()) {
            warn.accept("the observer's noise hid the neighbours in " + observed.hidden() + ofHeard
                    + "the signal is only " + Units.db(observed.snrDb())
                    + " over that noise, so couple more of it, or raise `observe-gain`");
        }
        if (observed.aclrDb() < limitDb - UNDER_LIMIT_DB) {
            warn.accept("the observer measured an ACLR of " + Units.db(observed.aclrDb()) + ", under the limit of "
                    + Units.db(limitDb) + "; lower `tx-gain`, or `observe-gain` if it is the observer that distorts");
        }
    }
}
