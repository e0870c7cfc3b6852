package lowcrest.lab.link;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.io.Units;
import lowcrest.link.manners.Etiquette;
import lowcrest.link.manners.Manners;
import lowcrest.report.Report;
import lowcrest.station.ring.ReceiveCounters;

/** What a report says of manners: how a transmitter kept its own, and whose call signs were heard. */
public final class MannerReport {
    private MannerReport() {}

    /** Adds those of a command's only transmitter, or of a link's sender. */
    public static void add(Report report, Optional<Etiquette.Tally> kept, Consumer<String> warn) {
        kept.ifPresent(tally -> add(report, "manners", "manners", tally, warn));
    }

    /** Adds those of the replying radio, where a report has both ends. */
    public static void addReplies(Report report, Optional<Etiquette.Tally> kept, Consumer<String> warn) {
        kept.ifPresent(tally -> add(report, "reply_manners", "replies' manners", tally, warn));
    }

    /** Adds the call signs that were heard, if any. */
    public static void addHeard(Report report, ReceiveCounters heard) {
        List<String> signs = heard.callSigns.texts();
        if (!signs.isEmpty()) {
            report.value("callsigns_heard", signs).line("call signs heard", String.join(", ", signs));
        }
    }

    private static void add(Report report, String key, String label, Etiquette.Tally tally, Consumer<String> warn) {
        Manners manners = tally.manners();
        Map<String, Object> values = new LinkedHashMap<>();
        List<String> words = new ArrayList<>(List.of("keyed for " + Units.time(tally.keyedS())));
        values.put("keyed_s", tally.keyedS());
        manners.callSign().ifPresent(sign -> {
            values.put("callsign", sign.text());
            values.put("identifications", tally.identifications());
            words.add(sign + " in Morse " + Units.count(tally.identifications(), "time"));
        });
        if (manners.duty().isPresent()) {
            values.put("window_s", tally.windowS());
            values.put("worst_duty", tally.mostShare());
            values.put("rested_s", tally.restedS());
            words.add("at most " + Units.percent(tally.mostShare())
                    + Units.format(" of any %.0f s, resting for %.1f s", tally.windowS(), tally.restedS()));
        }
        if (manners.listening().isPresent()) {
            values.put("deferred_s", tally.deferredS());
            words.add(Units.format("waited %.1f s for the channel", tally.deferredS()));
        }
        report.value(key, values).line(label, String.join("; ", words));
        if (tally.owesCallSign()) {
            warn.accept("the run ended without its last call sign");
        }
        if (manners.duty().filter(limit -> tally.mostShare() > limit.share()).isPresent()) {
            warn.accept(
                    "the transmitter may have passed its `duty-cycle`, as the machine or the radio stalled in mid-burst");
        }
    }
}
