package lowcrest.dashboard;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.modem.Mode;
import lowcrest.station.watch.FrameSums;
import lowcrest.station.watch.SendTap;
import lowcrest.station.watch.Watch;

/** The counters in Prometheus's text format, version 0.0.4. What a node does not measure is left out, never given as 0. */
final class Metrics {
    static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final StringBuilder text = new StringBuilder();
    private String described = "";

    private Metrics() {}

    static String render(Subject subject, Watch watch, Interval last, List<Readings.Figures> readings) {
        Metrics metrics = new Metrics();
        Counts now = last.to;
        SendTap sender = watch.sender();
        if (sender != null) {
            metrics.sender(last, sender.basis());
        }
        if (watch.receiver() != null) {
            metrics.receiver(now);
        }
        if (subject.isRadio()) {
            metrics.radios(subject, now);
        } else if (sender != null || watch.receiver() != null) {
            metrics.add("air_seconds_total", "The time that the samples so far stand for.", now.airS());
        }
        if (watch.receiver() != null || subject.hasReceivingRadio()) {
            metrics.add("clipped_received_samples_total", "Samples received at full scale.", now.clippedHeard());
        }
        if (now.deliveredBytes() >= 0) {
            metrics.add("delivered_bytes_total", "Bytes known to have arrived.", now.deliveredBytes());
        }
        metrics.add(
                "snr_db",
                "As the receiver measured it in the last second, or fed it back in the last three; under awpm that is after its equaliser.",
                last.snrDb);
        metrics.add("bits_per_symbol", "Payload bits on a symbol, over the last second.", last.frames.bitsPerSymbol());
        metrics.add("goodput_bits_per_second", "Over the last " + last.goodputS + " s.", last.goodputBps);
        metrics.stages(now, sender == null ? now.heard() : now.sent());
        if (!readings.isEmpty()) {
            metrics.readings(readings);
        }
        return metrics.text.toString();
    }

    private void sender(Interval last, EmissionBasis basis) {
        FrameSums sent = last.to.sent();
        add("sent_samples_total", "Samples of the frames and probes sent.", sent.samples());
        add("sent_frames_total", "Data frames sent.", sent.frames());
        add("sent_probes_total", "Probes sent.", sent.probes());
        add("frames_over_limit_total", "Frames that missed the ACLR limit.", sent.framesOverLimit());
        add("clipped_sent_samples_total", "Samples sent beyond full scale.", last.to.clippedSent());
        add("backoff_db", "Output back-off over the last second.", last.sent.backoffDb());
        add("aclr_db", "ACLR over the last second.", last.sent.aclrDb());
        add("basis", "What the back-off and the ACLR rest on.", label("basis", basis.label()), 1);
    }

    private void receiver(Counts now) {
        FrameSums heard = now.heard();
        add("received_samples_total", "Samples that reached the receiver.", now.samplesHeard());
        String help = "Data frames whose header was read.";
        add("received_frames_total", help, label("result", "good"), (double) (heard.frames() - heard.badFrames()));
        add("received_frames_total", help, label("result", "bad"), (double) heard.badFrames());
        add("received_probes_total", "Probes heard.", heard.probes());
    }

    private void radios(Subject subject, Counts now) {
        if (subject.hasReceivingRadio()) {
            add("overruns_total", "Gaps in the received stream.", now.overruns());
        }
        if (now.canDrop()) {
            add(
                    "lost_samples_total",
                    "Samples dropped by a full ring; a radio's own losses have no known size.",
                    now.lostSamples());
        }
        if (subject.hasTransmittingRadio()) {
            add("underruns_total", "Times that the transmitter ran dry.", now.underruns());
        }
    }

    private void stages(Counts now, FrameSums frames) {
        Map<String, Long> modes = new LinkedHashMap<>();
        Mode.ALL.stream()
                .filter(mode -> frames.frames(mode) > 0)
                .forEach(mode -> modes.merge(mode.toString(), frames.frames(mode), Long::sum));
        modes.forEach(
                (mode, count) -> add("mode_frames_total", "Data frames by mode.", label("mode", mode), (double) count));
        for (Counts.Fill fill : now.fills()) {
            String help = "The highest share of a ring's slots in use, over the last half second.";
            add("ring_fill_ratio", help, label("ring", fill.name()), (double) fill.most() / fill.slots());
        }
        now.cpuS()
                .forEach((stage, usedS) -> add(
                        "stage_cpu_seconds_total",
                        "Processor time of a stage's thread.",
                        label("stage", stage),
                        usedS));
    }

    private void readings(List<Readings.Figures> all) {
        Readings.Figures last = all.get(all.size() - 1);
        add("readings_total", "Readings of the amplifier.", all.size());
        add("reading_drive_dbfs", "The last reading's mean drive.", last.driveDbfs());
        add("reading_output_dbfs", "Its mean level at the receiver.", last.outputDbfs());
        add("reading_aclr_db", "Its ACLR, as received.", last.aclrDb());
        add("reading_evm_db", "Its EVM.", last.evmDb());
    }

    /** The values are the project's own names, which need no escaping. */
    private static String label(String name, String value) {
        return "{" + name + "=\"" + value + "\"}";
    }

    private void add(String name, String help, long value) {
        add(name, help, (double) value);
    }

    private void add(String name, String help, double value) {
        add(name, help, "", value);
    }

    private void add(String name, String help, String labels, double value) {
        if (!Double.isFinite(value)) {
            return;
        }
        if (!name.equals(described)) {
            described = name;
            text.append("# HELP lowcrest_" + name + " " + help + "\n");
            text.append("# TYPE lowcrest_" + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
        }
        String number = value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
        text.append("lowcrest_" + name + labels + " " + number + "\n");
    }
}
