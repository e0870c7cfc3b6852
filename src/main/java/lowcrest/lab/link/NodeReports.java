package lowcrest.lab.link;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.amplifier.TrueEmission;
import lowcrest.dsp.meter.Ranked;
import lowcrest.io.Units;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.radio.Radio;
import lowcrest.radio.Tuning;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.report.Report;
import lowcrest.report.Table;
import lowcrest.station.TransmitNode;
import lowcrest.station.ring.ReceiveCounters;

/** The parts of a report that describe a node, whichever command ran it. */
public final class NodeReports {
    /** A subcarrier whose noise is this far above the median is named. */
    private static final double NOISY_DB = 10;

    /** Less motion and fewer bursts than these can be chance, and are left to the JSON. */
    private static final double SHOWN_DOPPLER_HZ = 20;

    private static final double SHOWN_BURST_SHARE = 0.005;

    private NodeReports() {}

    public static void addSent(Report report, TransmitNode.Result sent, DriveSettings drive, Consumer<String> warn) {
        addSent(report, sent, drive, Optional.empty(), warn);
    }

    /** The same, where the figures may also show what a simulation's true amplifier emitted. */
    static void addSent(
            Report report,
            TransmitNode.Result sent,
            DriveSettings drive,
            Optional<TrueEmission> truth,
            Consumer<String> warn) {

        report.value("frames_sent", sent.frames())
                .value("probes_sent", sent.probes())
                .value("feedback_bytes", sent.feedbackBytes())
                .value("modes", sent.modes());
        EmissionReport.add(report, sent.emission(), drive, warn);
        LearningReport.add(report, sent, drive.target().db(), warn);
        Table modes = new Table(new Table.Column("mode", "mode", "%s"), new Table.Column("frames", "frames", "%d"));
        sent.modes().forEach((mode, frames) -> modes.add(mode, frames));
        report.table(modes);
        report.value(
                "left_out",
                Stream.concat(sent.leftOut().stream(), sent.overLimit().stream())
                        .toList());
        if (!sent.overLimit().isEmpty()) {
            report.line(
                    "over the limit",
                    String.join(", ", sent.overLimit()) + ": left out, as no back-off holds such peaks to `aclr`");
        }
        if (!sent.leftOut().isEmpty()) {
            report.line("left out", String.join(", ", sent.leftOut()) + ": too slow on this machine at this rate");
        }
        LearningFigures.add(report, sent, drive.target().db(), truth);
        addFeedbackNoise(report, sent.feedbackNoiseDb());
        MannerReport.add(report, sent.manners(), warn);
    }

    private static void addFeedbackNoise(Report report, List<Double> noiseDb) {
        report.value("feedback_noise_db", noiseDb.isEmpty() ? null : noiseDb);
        if (noiseDb.isEmpty()) {
            return;
        }
        double worstDb = Collections.max(noiseDb);
        double overDb = worstDb - new Ranked(noiseDb.stream().mapToDouble(db -> db)).upperMedian();
        if (overDb > NOISY_DB) {
            report.line(
                    "fed-back noise",
                    "highest on subcarrier " + noiseDb.indexOf(worstDb) + " of 0 to " + (noiseDb.size() - 1) + ", "
                            + Units.db(overDb) + " above the median");
        }
        report.figure(new Figure(
                        "Noise and interference, as fed back",
                        "subcarrier, from the lowest frequency",
                        "dB against the mean signal")
                .spanning(2 * NOISY_DB)
                .note(
                        overDb > NOISY_DB
                                ? "The highest subcarrier is " + Units.db(overDb) + " above the median."
                                : "No interferer stands out.")
                .with(Curve.of("mean of the reports", Style.TRACE, noiseDb.size(), k -> Point.of(k, noiseDb.get(k))))
                .level("an interferer passes this", worstDb - overDb + NOISY_DB));
    }

    public static void addHeard(Report report, ReceiveCounters heard, Consumer<String> warn) {
        report.value("frames_ok", heard.framesOk())
                .value("frames_bad", heard.framesBad())
                .value("frames_foreign", heard.framesForeign());
        addUnauthentic(report, heard, warn);
        report.value("frames_refined", heard.framesRefined()).value("frames_combined", heard.framesCombined());
        if (heard.framesRefined() + heard.framesCombined() > 0) {
            report.line(
                    "saved",
                    Units.count(heard.framesRefined(), "frame") + " by refining, and " + heard.framesCombined()
                            + " by combining repeats");
        }
        report.value("samples", heard.samples());
        MannerReport.addHeard(report, heard);
        addOverruns(report, heard, warn);
        report.value("snr_db", heard.snrDb())
                .value("cfo_hz", heard.carrierOffsetHz())
                .value("clock_ppm", heard.clockOffsetPpm());
        report.value("doppler_hz", heard.dopplerHz()).value("burst_share", heard.burstShare());
        if (heard.dopplerHz() >= SHOWN_DOPPLER_HZ) {
            report.line("motion", "a Doppler shift of about " + Units.si(heard.dopplerHz(), "Hz"));
        }
        if (heard.burstShare() >= SHOWN_BURST_SHARE) {
            report.line("bursts", "interference hit " + Units.percent(heard.burstShare()) + " of the payloads' time");
        }
        if (!Double.isNaN(heard.snrDb())) {
            report.line(
                    "receiver measured",
                    "SNR " + Units.db(heard.snrDb()) + ", carrier offset " + Units.si(heard.carrierOffsetHz(), "Hz")
                            + String.format(Locale.ROOT, ", clock %.0f ppm", Math.rint(heard.clockOffsetPpm()) + 0.0));
        }
        if (heard.unusableSamples() > 0) {
            warn.accept(Units.count(heard.unusableSamples(), "sample")
                    + " held no usable number and counted as silence; check the recording's format");
        }
        if (heard.framesForeign() > 0) {
            warn.accept(Units.count(heard.framesForeign(), "frame") + " of another link went unused");
        }
    }

    /** Says what {@code correction} would put the sender on this receiver's channel, if this radio's crystal is right. */
    public static void addCorrection(Report report, ReceiveCounters heard, double carrierHz) {
        double ppm = 1e6 * heard.carrierOffsetHz() / carrierHz;
        report.value("correction_ppm", ppm);
        if (Double.isFinite(ppm)) {
            report.line(
                    "correction",
                    String.format(
                            Locale.ROOT,
                            "the sender's carrier is %+.2f ppm off; add that to its `correction`, or take it from this radio's",
                            ppm));
        }
    }

    public static void addOverruns(Report report, ReceiveCounters heard, Consumer<String> warn) {
        report.value("overruns", heard.overruns());
        warnOfOverruns(heard, warn);
    }

    public static void warnOfOverruns(ReceiveCounters heard, Consumer<String> warn) {
        if (heard.overruns() > 0) {
            warn.accept("samples were lost in " + Units.count(heard.overruns(), "overrun")
                    + "; lower the rate, or free the processor and the USB bus");
        }
    }

    public static void addResumed(Report report, long bytes) {
        report.value("resumed_bytes", bytes);
        if (bytes > 0) {
            report.line("resumed", Units.count(bytes, "byte") + " had arrived in an earlier run");
        }
    }

    public static void addGoodput(Report report, long bytes, double airTimeS) {
        double goodputBps = bytes == 0 ? 0 : 8 * bytes / airTimeS;
        report.value("goodput_bps", goodputBps).value("air_time_s", airTimeS);
        if (!Double.isNaN(airTimeS)) {
            report.line("goodput", Units.si(goodputBps, "bit/s") + " over " + Units.si(airTimeS, "s") + " of air time");
        }
    }

    public static void addTransmitter(Report report, Radio radio, Consumer<String> warn) {
        addTuning(report, "tx_radio", "transmitter", radio, radio.transmitTuning());
        report.value("underruns", radio.underruns());
        if (radio.underruns() > 0) {
            warn.accept("the transmitter ran dry " + Units.count(radio.underruns(), "time")
                    + "; lower the rate, or free the processor and the USB bus");
        }
        report.value("pauses", radio.pauses());
        if (radio.pauses() > 0) {
            warn.accept("the transmitter paused " + Units.count(radio.pauses(), "time")
                    + " in mid-burst, for Ctrl-Z or because its samples stopped; each left a gap, and dropped nothing");
        }
        warnOfCaveat(radio, warn);
    }

    public static void addReceiver(Report report, Radio radio, Consumer<String> warn) {
        addTuning(report, "rx_radio", "receiver", radio, radio.receiveTuning());
        report.value("clipped_samples", radio.clippedSamples());
        if (radio.clippedSamples() > 0) {
            warn.accept(Units.count(radio.clippedSamples(), "sample")
                    + " clipped at the receiver; if that goes on, lower `rx-gain` or add attenuation");
        }
        warnOfCaveat(radio, warn);
    }

    private static void warnOfCaveat(Radio radio, Consumer<String> warn) {
        if (!radio.caveat().isEmpty()) {
            warn.accept(radio.caveat());
        }
    }

    /** A radio's name and tuning, for JSON. Where there is no tuner, the tuning's values are null. */
    public static Map<String, Object> settings(Radio radio, Optional<Tuning> tuning) {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("name", radio.name());
        values.put("frequency_hz", tuning.map(Tuning::frequencyHz).orElse(null));
        values.put("sample_rate_hz", tuning.map(Tuning::rateHz).orElse(null));
        values.put("bandwidth_hz", tuning.map(Tuning::filterHz).orElse(null));
        values.put("gains_db", tuning.map(Tuning::gainsDb).orElse(null));
        values.put("antenna", tuning.map(Tuning::antenna).orElse(null));
        return values;
    }

    /** Adds a radio under a JSON key, and as a line with this label. */
    public static void addTuning(Report report, String key, String label, Radio radio, Optional<Tuning> tuning) {
        report.value(key, settings(radio, tuning));
        report.line(label, radio.name() + tuning.map(NodeReports::describe).orElse(""));
    }

    private static String describe(Tuning tuning) {
        String gains = tuning.gainsDb().entrySet().stream()
                .map(stage -> stage.getKey() + " " + Units.exact(stage.getValue()))
                .collect(Collectors.joining(", "));
        return " at " + Units.exact(tuning.frequencyHz() / 1e6) + " MHz, " + Units.si(tuning.rateHz(), "S/s")
                + (gains.isEmpty() ? "" : "; " + gains + " dB");
    }

    /** Adds the frames that a key refused. */
    public static void addUnauthentic(Report report, ReceiveCounters heard, Consumer<String> warn) {
        report.value("frames_unauthentic", heard.framesUnauthentic());
        if (heard.framesUnauthentic() > 0) {
            warn.accept(
                    Units.count(heard.framesUnauthentic(), "frame")
                            + " failed authentication, and may be forged or played again; if they are yours, give both nodes the same `key-file`");
        }
    }
}
