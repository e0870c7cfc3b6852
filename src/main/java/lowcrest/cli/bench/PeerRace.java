package lowcrest.cli.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lowcrest.dsp.meter.Ranked;
import lowcrest.fault.BadInput;
import lowcrest.io.Json;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;

/** Our figures beside those of other modems, measured in turn. A ratio is always of two figures from the same round. */
public final class PeerRace {
    /** The keys of one of our bit rates, and of its like from one peer. */
    private record Match(String ours, String peer, String theirs) {}

    private static final String OURS = "lowcrest_";

    private final Path program;
    private final List<Map<String, Double>> rounds = new ArrayList<>();

    /** @param program run as {@code PROGRAM speed}, it prints one flat JSON object */
    public PeerRace(Path program) {
        if (!Files.isRegularFile(program) || !Files.isExecutable(program)) {
            throw new BadInput("--peers needs a program to run, and " + program + " is not one");
        }
        this.program = program;
    }

    /** Runs the peers, and keeps their figures with ours. */
    public void addRound(Map<String, Double> ours) throws IOException {
        Map<String, Double> round = new LinkedHashMap<>(ours);
        for (Map.Entry<String, JsonNode> entry : runPeers().properties()) {
            if (entry.getValue().isNumber() && !entry.getKey().startsWith(OURS)) {
                round.put(entry.getKey(), entry.getValue().asDouble());
            }
        }
        if (pairs(round.keySet()).isEmpty()) {
            throw new IOException(program
                    + " printed no figure like ours, such as liquid_qpsk_none_rx_mbps or viterbi_gnuradio_mbps");
        }
        rounds.add(round);
    }

    /** One row for each of our bit rates and each peer that has its like. */
    public Table table() {
        return new Rows<>(pairs(rounds.get(0).keySet()))
                .column("figure", "Mbit/s of", "%s", match -> subject(match.ours))
                .column("mbps", "ours", "%.1f", match -> over(match.ours).median())
                .column("spread_percent", "spread", "%.0f%%", match -> spread(over(match.ours)))
                .column("peer", "peer", "%s", Match::peer)
                .column(
                        "peer_mbps",
                        "theirs",
                        "%.1f",
                        match -> over(match.theirs).median())
                .column("peer_spread_percent", "their spread", "%.0f%%", match -> spread(over(match.theirs)))
                .split(match -> List.of(over(round -> figure(round, match.ours) / figure(round, match.theirs))))
                .column("ratio", "ratio", "%.2f", Ranked::median)
                .column("least_ratio", "least", "%.2f", ratios -> ratios.quantile(0))
                .column("most_ratio", "most", "%.2f", ratios -> ratios.quantile(1));
    }

    /** Adds the median of every figure, ours and theirs, under its own key. */
    void addMedians(Report report) {
        rounds.get(0).keySet().forEach(key -> report.value(key, over(key).median()));
    }

    /** Pairs each of our bit rates with the peers' keys for it, which are PEER_SUBJECT_mbps or SUBJECT_PEER_mbps. */
    private static List<Match> pairs(Set<String> keys) {
        List<Match> matches = new ArrayList<>();
        for (String own :
                keys.stream().filter(key -> key.matches(OURS + ".+_mbps")).toList()) {
            Pattern like = Pattern.compile("([^_]+)_" + subject(own) + "_mbps|" + subject(own) + "_([^_]+)_mbps");
            for (String key : keys) {
                Matcher name = like.matcher(key);
                if (!key.startsWith(OURS) && name.matches()) {
                    matches.add(new Match(own, Objects.requireNonNullElse(name.group(1), name.group(2)), key));
                }
            }
        }
        return matches;
    }

    private static String subject(String own) {
        return own.substring(OURS.length(), own.lastIndexOf('_'));
    }

    private static double figure(Map<String, Double> round, String key) {
        return round.getOrDefault(key, Double.NaN);
    }

    private Ranked over(String key) {
        return over(round -> figure(round, key));
    }

    private Ranked over(ToDoubleFunction<Map<String, Double>> figure) {
        return new Ranked(rounds.stream().mapToDouble(figure));
    }

    /** From the least to the most, over the median. */
    private static double spread(Ranked values) {
        return 100 * (values.quantile(1) - values.quantile(0)) / values.median();
    }

    private JsonNode runPeers() throws IOException {
        Process process = new ProcessBuilder(program.toAbsolutePath().toString(), "speed").start();
        try {
            process.getOutputStream().close();
            CompletableFuture<String> complaint =
                    CompletableFuture.supplyAsync(() -> process.errorReader(StandardCharsets.UTF_8)
                            .lines()
                            .reduce("", (first, line) -> first.isBlank() ? line : first));
            byte[] output = process.getInputStream().readAllBytes();
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(
                        program + " ended with exit code " + process.exitValue() + ": " + complaint.join());
            }
            return Json.MAPPER.readTree(output);
        } catch (JsonProcessingException e) {
            throw new IOException(program + " did not print a JSON object", e);
        } finally {
            process.destroy();
        }
    }
}
