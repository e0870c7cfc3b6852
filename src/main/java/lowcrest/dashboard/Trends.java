package lowcrest.dashboard;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.TrueEmission;
import lowcrest.modem.Mode;
import lowcrest.modem.WaveformKind;
import lowcrest.station.watch.SendTap;
import lowcrest.station.watch.Watch;
import org.jspecify.annotations.Nullable;

/** SNR, mode, back-off and goodput: over the last minute as plots, and as they are now. */
final class Trends {
    static final String NO_FEEDBACK = "With no feedback, a sender knows nothing of the channel.";

    static final String NOTHING_LATELY = "Nothing to measure it on in the last minute.";
    static final String TIME = "time, seconds ago";
    static final double SPAN_S = 60;

    private static final String NO_SENDER = "Only the sending node knows it.";

    private record Point(
            double timeS,
            double snrDb,
            double bits,
            @Nullable WaveformKind waveform,
            double backoffDb,
            double trueBackoffDb,
            double goodputBps) {}

    private final Subject subject;
    private final @Nullable SendTap sender;
    private final @Nullable AmplifierTrends amplifier;
    private final boolean sends;
    private final boolean receives;
    private final Deque<Point> points = new ArrayDeque<>();
    /** In the order in which they were first used, so that each keeps its colour. */
    private final List<WaveformKind> waveforms = new ArrayList<>();

    Trends(Subject subject, Watch watch) {
        this.subject = subject;
        sender = watch.sender();
        amplifier = sender == null ? null : new AmplifierTrends(sender);
        sends = sender != null;
        receives = watch.receiver() != null;
    }

    void add(Interval last) {
        if (amplifier != null) {
            amplifier.add(last);
        }
        WaveformKind waveform = last.frames.commonestMode().map(Mode::waveform).orElse(null);
        if (waveform != null && !waveforms.contains(waveform)) {
            waveforms.add(waveform);
        }
        points.add(new Point(
                last.to.timeS(),
                last.snrDb,
                last.frames.bitsPerSymbol(),
                waveform,
                last.sent.backoffDb(),
                sender == null
                        ? Double.NaN
                        : sender.truth().map(TrueEmission::latestBackoffDb).orElse(Double.NaN),
                last.goodputBps));
        while (points.getFirst().timeS < last.to.timeS() - SPAN_S) {
            points.removeFirst();
        }
    }

    /** The figures at the top of the page. */
    List<Tile> tiles(Interval last) {
        List<Tile> tiles = new ArrayList<>();
        if (receives || subject.feedback) {
            tiles.add(new Tile(
                    "snr", "SNR", Numbers.db(last.snrDb), receives ? "at the receiver" : "fed back in the last 3 s"));
        }
        if (subject.isTwoWay()) {
            tiles.add(new Tile("far-snr", "Far SNR", Numbers.db(last.fedBackSnrDb), "fed back in the last 3 s"));
        }
        Optional<Mode> mode = last.frames.commonestMode();
        tiles.add(new Tile(
                "mode",
                "Mode",
                mode.map(Mode::toString).orElse("–"),
                mode.map(most -> last.frames.frames(most) + " of " + last.frames.frames() + " frames "
                                + (sends ? "sent" : "heard"))
                        .orElse("no data frame")));
        if (sender != null) {
            boolean digital = sender.basis() == EmissionBasis.DIGITAL;
            String basis = sender.basis().label();
            tiles.add(new Tile(
                    "backoff",
                    "Back-off",
                    Numbers.db(last.sent.backoffDb()),
                    digital
                            ? basis + ", from full scale"
                            : sender.basis() == EmissionBasis.LEARNT ? basis + ", from the cap" : basis));
            if (Double.isFinite(last.to.sent().aclrDb())) {
                tiles.add(new Tile(
                        "aclr",
                        "ACLR",
                        Numbers.db(last.sent.aclrDb()),
                        digital ? basis + ", before any amplifier" : basis));
            }
        }
        if (amplifier != null) {
            tiles.addAll(amplifier.tiles());
        }
        Subject.Goodput goodput = subject.goodput;
        if (goodput != null) {
            tiles.add(new Tile(
                    "goodput",
                    "Goodput",
                    Numbers.bitRate(last.goodputBps),
                    goodput.what() + (last.goodputS > 1 ? ", over " + last.goodputS + " s" : "")));
        }
        if (receives) {
            tiles.add(new Tile(
                    "frames",
                    "Bad frames",
                    last.heard.badFrames() + " of " + last.heard.frames(),
                    (sends && !subject.isTwoWay() ? "heard, of " + last.sent.frames() + " sent" : "of those heard")
                            + "; " + last.heard.mendedFrames() + " mended"));
        }
        return tiles;
    }

    List<Panel> panels(Interval last) {
        List<Panel> panels = new ArrayList<>(List.of(snr(), mode(), backoff(), goodput(last.goodputS)));
        if (amplifier != null) {
            panels.addAll(amplifier.panels());
        }
        return panels;
    }

    private Panel snr() {
        if (!receives && !subject.feedback) {
            return Panel.absent("snr", "SNR", NO_FEEDBACK);
        }
        String caption = (receives
                        ? "Measured on the training of the frames found."
                        : "As the far node feeds it back, over 3 s.")
                + " Distortion and phase noise count as noise.";
        return plot("snr", "SNR", caption, "SNR, dB", Point::snrDb, 20, 10, Panel.Ink.HEARD);
    }

    private Panel mode() {
        Panel panel = plot(
                "mode",
                "Mode",
                "Payload bits on a symbol, less the code's share. A mark's colour is the commonest waveform.",
                "payload, bits a symbol",
                Point::bits,
                4,
                2,
                Panel.Ink.FAINT);
        for (WaveformKind waveform : waveforms) {
            double[] bits = values(point -> waveform.equals(point.waveform) ? point.bits : Double.NaN);
            if (Arrays.stream(bits).anyMatch(Double::isFinite)) {
                panel.series(waveform.name(), Panel.Style.MARKS, Panel.Ink.FAINT, agesS(), bits)
                        .last("hue", waveforms.indexOf(waveform));
            }
        }
        return panel;
    }

    private Panel backoff() {
        if (sender == null) {
            return Panel.absent("backoff", "Back-off", NO_SENDER);
        }
        String caption = sender.learning().isPresent()
                ? "The learnt model's output at the drive's cap over its mean output. The cap moves, so the drive says more."
                : "The amplifier model's saturation over its mean output; with no model, from full scale.";
        double[] truth = values(Point::trueBackoffDb);
        if (Arrays.stream(truth).noneMatch(Double::isFinite)) {
            return plot("backoff", "Back-off", caption, "back-off, dB", Point::backoffDb, 10, 2, Panel.Ink.SENT);
        }
        double[] believed = values(Point::backoffDb);
        return Panel.of("backoff", "Back-off", caption + " The true one is known only to the simulation.")
                .axis("x", TIME, SPAN_S, 0)
                .axisAround(
                        "back-off, dB",
                        DoubleStream.concat(Arrays.stream(believed), Arrays.stream(truth))
                                .toArray(),
                        0,
                        10,
                        2)
                .series("believed", Panel.Style.LINE, Panel.Ink.SENT, agesS(), believed)
                .series("true", Panel.Style.LINE, Panel.Ink.PLAN, agesS(), truth);
    }

    private Panel goodput(long meanS) {
        Subject.Goodput goodput = subject.goodput;
        if (goodput == null) {
            return Panel.absent("goodput", "Goodput", subject.whyNoGoodput);
        }
        double widthHz = subject.profile.bandwidthHz();
        double unit = widthHz >= 5e5 ? 1e6 : 1e3;
        return plot(
                "goodput",
                "Goodput",
                "The " + goodput.what() + ", over "
                        + (subject.isRadio() ? meanS + " s of wall" : "air")
                        + " time, with headers, gaps and repeats charged.",
                unit == 1e6 ? "goodput, Mbit/s" : "goodput, kbit/s",
                point -> point.goodputBps / unit,
                widthHz / unit,
                widthHz / unit,
                Panel.Ink.HEARD);
    }

    private Panel plot(
            String id,
            String title,
            String caption,
            String label,
            ToDoubleFunction<Point> figure,
            double most,
            double step,
            Panel.Ink ink) {
        double[] values = values(figure);
        if (Arrays.stream(values).noneMatch(Double::isFinite)) {
            return Panel.waiting(id, title, NOTHING_LATELY);
        }
        return Panel.of(id, title, caption)
                .axis("x", TIME, SPAN_S, 0)
                .axisAround(label, values, 0, most, step)
                .series("", Panel.Style.LINE, ink, agesS(), values);
    }

    private double[] agesS() {
        return values(point -> points.getLast().timeS - point.timeS);
    }

    private double[] values(ToDoubleFunction<Point> figure) {
        return points.stream().mapToDouble(figure).toArray();
    }
}
