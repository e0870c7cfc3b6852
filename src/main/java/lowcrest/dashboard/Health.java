package lowcrest.dashboard;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import lowcrest.radio.Radio;
import lowcrest.station.ring.RingGauge;
import lowcrest.station.watch.Watch;
import org.jspecify.annotations.Nullable;

/** Lost samples, clipping, ring fill and load, each with what to do about it. */
record Health(Subject subject, Watch watch) {
    /**
     * One line.
     *
     * @param share how full its bar is; null, or not finite, for none
     * @param alarm whether it calls for action now
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Row(String name, String value, @Nullable Double share, boolean alarm) {
        Row {
            share = share != null && Double.isFinite(share) ? share : null;
        }
    }

    /** Lines that have one cure. */
    record Group(String id, String title, List<Row> rows, String advice) {}

    /** Under this a paced simulation is said to be behind. */
    private static final double REAL_TIME = 0.95;

    private static final double BUSY = 0.85;
    private static final double CROWDED = 0.5;
    private static final String NO_RINGS = "No stage runs on a ring: not yet, or not in this command.";

    List<Group> groups(Interval last) {
        return List.of(losses(last), clipping(last), rings(last), load(last));
    }

    /** What the page says first, if anything. */
    String alarm(Interval last) {
        if (last.to.overruns() > last.from.overruns() || last.to.underruns() > last.from.underruns()) {
            return "Samples are being lost";
        }
        return isBehind(last)
                ? "Behind real time, at " + Numbers.percent(last.speed())
                        + (last.wasCompiling() ? "; Java is compiling" : "")
                : "";
    }

    private boolean isBehind(Interval last) {
        return subject.medium == Subject.Medium.PACED_SIMULATION && last.from.airS() > 0 && last.speed() < REAL_TIME;
    }

    private Group losses(Interval last) {
        List<Row> rows = new ArrayList<>();
        if (!subject.isRadio()) {
            if (last.to.airS() > 0) {
                rows.add(new Row("pace against real time", Numbers.fixed(last.speed(), 2) + "×", null, isBehind(last)));
            }
            return group(
                    "lost",
                    "Lost samples",
                    rows,
                    "None can be: a simulation or a recording waits for a slow stage."
                            + (subject.medium == Subject.Medium.PACED_SIMULATION
                                    ? " Figures are in the air's time. If the pace stays under 1, free the processor, lower `rate` or pick ofdm."
                                    : ""));
        }
        if (hears()) {
            rows.add(counted("receiver overruns", last, Counts::overruns));
        }
        if (last.to.canDrop()) {
            rows.add(counted("samples dropped by a full ring", last, Counts::lostSamples));
        }
        if (subject.hasTransmittingRadio()) {
            rows.add(counted("transmitter underruns", last, Counts::underruns));
        }
        String caveats = subject.radios.stream()
                .map(Radio::caveat)
                .filter(caveat -> !caveat.isEmpty())
                .distinct()
                .map(caveat -> " Note: " + caveat + ".")
                .collect(Collectors.joining());
        return group(
                "lost",
                "Lost samples",
                rows,
                "If these rise, lower `rate`, or free the processor and the USB bus." + caveats);
    }

    private boolean hears() {
        return watch.receiver() != null || subject.hasReceivingRadio();
    }

    private Group clipping(Interval last) {
        List<Row> rows = new ArrayList<>();
        List<String> advice = new ArrayList<>();
        if (hears()) {
            rows.add(counted("received at full scale", last, Counts::clippedHeard));
            advice.add(
                    switch (subject.medium) {
                        case RADIO -> "If the receiver keeps clipping, lower `rx-gain` or add attenuation.";
                        case RECORDING -> "If many were, record again with less gain.";
                        case SIMULATION, PACED_SIMULATION ->
                            "The simulated receiver's gain is fixed, so a strong upward fade clips; a few do no harm.";
                    });
        }
        if (watch.sender() != null) {
            rows.add(counted("sent beyond full scale", last, Counts::clippedSent));
            advice.add("If the sender clips, raise `backoff`.");
            if (last.to.sent().framesOverLimit() > 0) {
                rows.add(counted(
                        "frames over the ACLR limit",
                        last,
                        counts -> counts.sent().framesOverLimit()));
                advice.add("The limit is too near the signal's own ACLR; ask for less.");
            }
        }
        return group(
                "clipping",
                "Clipped samples",
                rows,
                advice.isEmpty() ? "Not counted here: a capture that clips ends the steps." : String.join(" ", advice));
    }

    private Group rings(Interval last) {
        List<Row> rows = last.to.fills().stream()
                .map(fill -> {
                    double share = (double) fill.most() / fill.slots();
                    return new Row(
                            fill.name(),
                            fill.most() + " of " + fill.slots(),
                            share,
                            fill.kind() == RingGauge.Kind.DROPS && share > CROWDED);
                })
                .toList();
        String advice = !subject.isRadio()
                ? "A full ring only makes the stage before it wait; the slow stage is the one after it."
                : (hears() ? "Samples are dropped once their ring is full: past half, lower `rate`. " : "")
                        + (watch.sender() == null
                                ? ""
                                : "The transmit ring should be full during a burst; if not, lower `rate`.");
        return group("rings", "Ring fill, at its highest", rows, rows.isEmpty() ? NO_RINGS : advice.strip());
    }

    private Group load(Interval last) {
        boolean realTime = subject.isRadio() || subject.medium == Subject.Medium.PACED_SIMULATION;
        boolean simulated = !subject.isRadio() && subject.medium != Subject.Medium.RECORDING;
        List<Row> rows = last.to.cpuS().keySet().stream()
                .map(stage -> new Row(
                        simulated && stage.equals("output") ? "simulated amplifier and air" : stage,
                        Numbers.percent(last.load(stage)),
                        last.load(stage),
                        realTime && last.load(stage) > BUSY))
                .toList();
        String advice = realTime
                ? "A stage cannot use more than one core: past 85%, lower `rate` or name a lighter `waveform`."
                : "The busiest stage sets the speed; a lighter `waveform` is faster.";
        return group("load", "Load, as a share of one core", rows, rows.isEmpty() ? NO_RINGS : advice);
    }

    private Group group(String id, String title, List<Row> rows, String advice) {
        return new Group(id, title, rows, subject.wording.apply(advice));
    }

    /** The total so far, which is an alarm while it rises. */
    private static Row counted(String name, Interval last, ToLongFunction<Counts> counter) {
        long total = counter.applyAsLong(last.to);
        return new Row(name, Numbers.count(total), null, total > counter.applyAsLong(last.from));
    }
}
