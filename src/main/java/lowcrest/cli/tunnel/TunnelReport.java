package lowcrest.cli.tunnel;

import java.util.OptionalLong;
import lowcrest.io.Units;
import lowcrest.link.mac.Duplex;
import lowcrest.report.Report;
import lowcrest.station.TunnelNode;
import lowcrest.transport.tunnel.Tunnel;

/** A tunnel's summary. */
final class TunnelReport {
    /** The ways in which a datagram can be lost. */
    enum Drop {
        QUEUE(
                "dropped_queue_full",
                "the queue was full; TCP slows down by itself, and a UDP sender must, or have a longer --queue"),
        BEFORE(
                "dropped_before_reading",
                "they came faster than lowcrest could read them; spread them out, or raise net.core.rmem_max"),
        UNDELIVERABLE(
                "dropped_undeliverable",
                "they arrived and could not be passed on; give this end --deliver, or --tun if the far end has it, and read faster"),
        AFTER(
                "dropped_after_delivery",
                "the program that they were delivered to did not read in time; give its socket a larger buffer"),
        RESTART(
                "dropped_at_restart",
                "they were on their way when the far node was restarted, and may not have arrived");

        final String key;
        final String explanation;

        Drop(String key, String explanation) {
            this.key = key;
            this.explanation = explanation;
        }

        /** Empty if it is not known. */
        OptionalLong count(Tunnel.Counts counts, Tunnel.SystemDrops system) {
            return switch (this) {
                case QUEUE -> OptionalLong.of(counts.queueFull());
                case BEFORE -> system.before();
                case UNDELIVERABLE -> OptionalLong.of(counts.undeliverable());
                case AFTER -> system.after();
                case RESTART -> OptionalLong.of(counts.abandoned());
            };
        }
    }

    static final String DISPLACEMENT =
            "only the " + Tunnel.MAX_CLIENTS + " that were last active get replies; have each program keep one socket";

    private TunnelReport() {}

    /** Why a far node of this version is refused, and the cure. */
    static String mismatch(int version) {
        return "the far node speaks version " + version + " of the tunnel's format, and this one version "
                + Duplex.VERSION + "; upgrade lowcrest at " + (version < Duplex.VERSION ? "the far end" : "this end");
    }

    static Report of(TunnelNode.Result result, Tunnel tunnel) {
        Tunnel.Counts counts = tunnel.counts();
        Report report = new Report(
                result.peers() == 0
                        ? "No far node answered."
                        : "Sent " + Units.count(counts.acknowledged(), "datagram") + " and received "
                                + Units.count(counts.delivered(), "datagram") + " in "
                                + Units.si(result.durationS(), "s") + ".");
        long pending = counts.taken() - counts.acknowledged() - counts.abandoned();
        report.value("datagrams_in", counts.taken())
                .value("bytes_in", counts.takenBytes())
                .value("datagrams_acknowledged", counts.acknowledged())
                .value("datagrams_pending", pending)
                .value("datagrams_out", counts.delivered())
                .value("bytes_out", counts.deliveredBytes())
                .line(
                        "taken in",
                        Units.si((double) counts.takenBytes(), "B") + " in " + Units.count(counts.taken(), "datagram")
                                + (pending == 0 ? "" : ", of which " + pending + " had not been acknowledged"))
                .line("given out", Units.si((double) counts.deliveredBytes(), "B"));
        Tunnel.SystemDrops system = tunnel.systemDrops();
        for (Drop drop : Drop.values()) {
            OptionalLong known = drop.count(counts, system);
            long count = known.orElse(0);
            report.value(drop.key, known.isEmpty() ? null : count);
            if (count > 0) {
                report.line("dropped", Units.count(count, "datagram") + ": " + drop.explanation);
            }
        }
        report.value("clients_displaced", tunnel.displacedClients());
        if (tunnel.displacedClients() > 0) {
            report.line("displaced", Units.count(tunnel.displacedClients(), "client") + ": " + DISPLACEMENT);
        }
        return report.value("duration_s", result.durationS())
                .value("peers", result.peers())
                .value("turns", result.turns())
                .value("turns_unanswered", result.retries())
                .line(
                        "turns",
                        result.turns() + " taken, " + result.retries() + " unanswered"
                                + (result.peers() > 1 ? "; " + Units.count(result.peers() - 1, "new start") : ""));
    }
}
