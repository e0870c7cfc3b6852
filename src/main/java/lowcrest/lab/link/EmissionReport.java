package lowcrest.lab.link;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.TrueEmission;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.coding.Code;
import lowcrest.config.DriveOptions;
import lowcrest.io.Units;
import lowcrest.lab.curves.LeakageTrial;
import lowcrest.link.mac.Replies;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Report;
import lowcrest.waveform.Profile;

/** The part of a report that says what a transmitter emitted, and what those figures rest on. */
public final class EmissionReport {
    /** A true ACLR this far under the limit is more than the meters' own difference. */
    private static final double UNDER_LIMIT_DB = 0.05;

    /** With no limit to hold it to, a true ACLR this far under the believed one gets a warning. */
    private static final double UNDER_BELIEF_DB = 1;

    private static final String LEARNING_ADVICE =
            "it changed too fast to follow, or leaks where the far node cannot hear, so add a `tolerance` or raise `aclr`; on radios, `observe` measures the neighbours";

    private EmissionReport() {}

    /** Names what a report's ACLR, EVM and back-off rest on. */
    public static Report addBasis(Report report, EmissionBasis basis) {
        return report.value("basis", basis.label()).line("basis", basis.explained());
    }

    /** For a sender's frames. */
    static void add(Report report, Emission emission, DriveSettings drive, Consumer<String> warn) {
        values(emission, drive).forEach(report::value);
        report.line("emission", describe(emission, drive))
                .line("basis", drive.basis(emission).explained());
        warnOfMisses(emission, "frame", warn);
    }

    /** For a receiver's replies over the air. */
    public static void addReplies(Report report, Replies replies, Consumer<String> warn) {
        Emission emission = replies.emission();
        Map<String, Object> values = values(emission, replies.drive());
        values.put("frames_sent", replies.frames());
        report.value("replies", values);
        if (replies.frames() > 0) {
            report.line("replies", describe(emission, replies.drive()))
                    .line("their basis", replies.drive().basis(emission).explained());
        }
        warnOfMisses(emission, "reply frame", warn);
    }

    /** For simulated air, with the true amplifier's figures if it is not the sender's model. */
    public static void addTruth(
            Report report,
            Optional<TrueEmission> measured,
            Emission believed,
            DriveSettings drive,
            Consumer<String> warn) {
        report.value("true_aclr_db", measured.map(TrueEmission::aclrDb).orElse(null))
                .value("worst_aclr_db", measured.map(TrueEmission::worstAclrDb).orElse(null))
                .value("true_backoff_db", measured.map(TrueEmission::backoffDb).orElse(null));
        if (measured.isEmpty()) {
            return;
        }
        TrueEmission truth = measured.get();
        report.line(
                "true amplifier",
                "back-off " + Units.db(truth.backoffDb()) + " in the last second"
                        + (Double.isNaN(truth.aclrDb()) ? "" : ", ACLR " + aclr(truth)) + "; simulated");
        warnOfTruth(truth, believed, drive, warn.andThen(report::caution));
    }

    /** For a command whose own frames are not metered: tries a few like them on the true amplifier, and warns if it leaks. */
    public static void tryTruth(
            DriveOptions.Simulated amplifiers,
            Profile profile,
            List<Scheme> schemes,
            Code code,
            int frameBytes,
            int spacing,
            Consumer<String> warn) {
        DriveSettings drive = amplifiers.drive();
        for (Scheme scheme : amplifiers.truth().isKnownBy(drive.amplifier()) ? List.<Scheme>of() : schemes) {
            LeakageTrial trial = LeakageTrial.of(profile, drive, amplifiers.truth(), scheme, code, frameBytes, spacing);
            warnOfTruth(
                    trial.truth(),
                    trial.believed(),
                    drive,
                    text -> warn.accept("with " + scheme.label() + ", " + text));
        }
    }

    /** Warns if a true amplifier breaks the limit or, where there is none, leaks much more than the sender's model. */
    public static void warnOfTruth(TrueEmission truth, Emission believed, DriveSettings drive, Consumer<String> warn) {
        DriveTarget target = drive.target();
        String figures = "its ACLR is " + aclr(truth) + ", where the sender believes " + Units.db(believed.aclrDb());
        if (breaks(target, truth.worstAclrDb())) {
            warn.accept(
                    drive.amplifier().isLearning()
                            ? brokenLimit(target, figures, LEARNING_ADVICE)
                            : brokenLimit(target, figures));
        } else if (target.kind() != DriveTarget.Kind.ACLR
                && truth.worstAclrDb() < believed.aclrDb() - UNDER_BELIEF_DB) {
            warn.accept("the true amplifier leaks more than the sender knows: " + figures);
        }
    }

    public static boolean breaks(DriveTarget target, double trueAclrDb) {
        return target.kind() == DriveTarget.Kind.ACLR && trueAclrDb < target.db() - UNDER_LIMIT_DB;
    }

    public static String brokenLimit(DriveTarget target, String figures) {
        return brokenLimit(target, figures, "correct `pa`, or raise `tolerance`");
    }

    private static String brokenLimit(DriveTarget target, String figures, String advice) {
        return "the true amplifier breaks the limit of " + Units.db(target.db()) + ": " + figures + "; " + advice;
    }

    private static String aclr(TrueEmission truth) {
        return Units.db(truth.aclrDb()) + " (" + Units.db(truth.worstAclrDb()) + " in the worst 100 ms)";
    }

    private static Map<String, Object> values(Emission emission, DriveSettings drive) {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("backoff_db", emission.backoffDb());
        values.put("aclr_db", emission.aclrDb());
        values.put("evm_db", emission.evmDb());
        values.put("basis", drive.basis(emission).label());
        values.put("tolerance_db", drive.toleranceDb());
        values.put("aclr_weaker_db", emission.weakerAclrDb());
        values.put("aclr_stronger_db", emission.strongerAclrDb());
        values.put("frames_over_limit", emission.framesOverLimit());
        return values;
    }

    private static String describe(Emission emission, DriveSettings drive) {
        String range = drive.toleranceDb() == 0 || Double.isNaN(emission.aclrDb())
                ? ""
                : " (" + Units.db(emission.weakerAclrDb()) + " if the amplifier is "
                        + Units.exact(drive.toleranceDb()) + " dB weaker, " + Units.db(emission.strongerAclrDb())
                        + " if stronger)";
        return "back-off " + Units.db(emission.backoffDb()) + ", EVM " + Units.db(emission.evmDb()) + ", ACLR "
                + Units.db(emission.aclrDb()) + range;
    }

    private static void warnOfMisses(Emission emission, String noun, Consumer<String> warn) {
        if (emission.framesOverLimit() > 0) {
            warn.accept(Units.count(emission.framesOverLimit(), noun)
                    + " missed `aclr` at every back-off; it is too near the signal's own, so ask for less");
        }
    }
}
