package lowcrest.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lowcrest.io.Json;
import lowcrest.station.watch.ReceiveTap;
import lowcrest.station.watch.Watch;
import org.jspecify.annotations.Nullable;

/** All that the page shows, as JSON. Its lock is among the page's own threads, and is never held while a client is written to. */
final class Board {
    /** The counters are read this often, page or no page. */
    static final long TICK_MS = 500;

    /** However many clients ask, the signal is analysed no more often than this. */
    private static final double FRESH_S = 0.2;

    private final Subject subject;
    private final Watch watch;
    private final @Nullable Readings readings;
    private final @Nullable Controls controls;
    private final Clock clock = Clock.start();
    private final Supplier<List<Panel>> pictures;
    private final Trends trends;
    private final Health health;
    private final LinkStatus link;
    private final List<Counts> recent = new ArrayList<>();
    private Interval last;
    private @Nullable JsonNode figures;
    private byte[] state = {};
    private double stateAtS = Double.NEGATIVE_INFINITY;
    private boolean ended;

    Board(Subject subject, Watch watch, @Nullable Readings readings, @Nullable Controls controls) {
        this.subject = subject;
        this.watch = watch;
        this.readings = readings;
        this.controls = controls;
        pictures = readings != null ? readings::panels : new NodePictures(subject, watch, clock)::panels;
        ReceiveTap receiver = watch.receiver();
        Subject.Goodput goodput = subject.goodput;
        if (receiver != null && goodput != null) {
            receiver.countDeliveries(goodput.bytes());
        }
        trends = new Trends(subject, watch);
        health = new Health(subject, watch);
        link = new LinkStatus(subject, watch.sender() != null, receiver != null);
        recent.add(Counts.take(subject, watch, clock));
        last = new Interval(recent, subject, watch);
    }

    synchronized void tick() {
        recent.add(Counts.take(subject, watch, clock));
        if (recent.size() > Interval.MOST_TICKS + 1) {
            recent.remove(0);
        }
        last = new Interval(recent, subject, watch);
        trends.add(last);
        link.add(recent);
        figures = null;
    }

    /** Marks the run as ended, which the state then says. Returns whether a page has asked for it within the last second. */
    synchronized boolean end() {
        boolean watched = clock.nowS() - stateAtS < 1;
        tick();
        ended = true;
        stateAtS = Double.NEGATIVE_INFINITY;
        return watched;
    }

    synchronized String metrics() {
        return Metrics.render(subject, watch, last, readings == null ? List.of() : readings.figures());
    }

    synchronized byte[] state() {
        if (clock.nowS() - stateAtS >= FRESH_S) {
            ObjectNode json = Json.MAPPER
                    .createObjectNode()
                    .put("run", Long.toString(clock.originNs()))
                    .put("title", subject.title)
                    .put("medium", subject.medium.name())
                    .put("ended", ended);
            json.set("signal", tree(pictures.get()));
            json.put("now_s", clock.nowS());
            ArrayNode facts = json.putArray("facts");
            subject.facts.forEach(fact ->
                    facts.addArray().add(fact.getKey()).add(fact.getValue().get()));
            figures = figures == null ? figures() : figures;
            json.set("figures", figures);
            if (controls != null) {
                json.put("note", subject.wording.apply(controls.note()))
                        .put("hint", controls.hint())
                        .set("controls", tree(controls.list()));
            }
            state = json.toString().getBytes(StandardCharsets.UTF_8);
            stateAtS = clock.nowS();
        }
        return state;
    }

    /** What changes only with a tick. */
    private JsonNode figures() {
        String heading = readings == null ? "Over time, as means of one second unless stated" : "Reading by reading";
        ObjectNode json = Json.MAPPER.createObjectNode();
        json.put("at_s", last.to.timeS()).put("alarm", health.alarm(last)).put("heading", heading);
        json.set("link", Json.MAPPER.valueToTree(link.verdict()));
        json.set("tiles", tree(readings == null ? trends.tiles(last) : readings.tiles()));
        json.set("trends", tree(readings == null ? trends.panels(last) : readings.trends()));
        return json.set("health", tree(health.groups(last)));
    }

    /** The components of each record become the keys that the page's script reads. */
    private static JsonNode tree(List<?> records) {
        return Json.MAPPER.valueToTree(records);
    }
}
