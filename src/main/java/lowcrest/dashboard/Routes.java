package lowcrest.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import lowcrest.fault.BadInput;
import lowcrest.io.Json;
import lowcrest.report.TextReport;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** What the server answers: the page's files, its state, the metrics and, in a simulation only, the controls. */
final class Routes implements HttpHandler {
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final String JSON = "application/json";
    private static final String SCRIPT = "text/javascript; charset=utf-8";
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final int MOST_BODY_BYTES = 1024;
    private static final long POLL_NS = 240_000_000;
    private static final String CONTROL_FORM = "send one control, as {\"name\": \"snr\", \"value\": 20}";

    private record Reply(int status, String type, Supplier<byte[]> body) {
        static Reply line(int status, String line) {
            return new Reply(status, TEXT, () -> (TextReport.printable(line) + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }

    private record Visit(InetSocketAddress client, long atNs) {}

    private final Map<String, Reply> readable;
    private volatile @Nullable Visit lastVisit;
    private final @Nullable Controls controls;

    Routes(Board board, @Nullable Controls controls) throws IOException {
        this.controls = controls;
        readable = new HashMap<>(Map.of(
                "/", file("index.html", "text/html; charset=utf-8"),
                "/live.css", file("live.css", "text/css; charset=utf-8"),
                "/icon.svg", file("icon.svg", "image/svg+xml"),
                "/state", new Reply(200, JSON, board::state),
                "/metrics",
                        new Reply(
                                200, Metrics.CONTENT_TYPE, () -> board.metrics().getBytes(StandardCharsets.UTF_8))));
        for (String script : List.of("live.js", "plot.js", "readout.js", "waterfall.js", "controls.js", "dom.js")) {
            readable.put("/" + script, file(script, SCRIPT));
        }
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Reply reply = answer(exchange);
            byte[] body = reply.body.get();
            Headers headers = exchange.getResponseHeaders();
            headers.set("Content-Type", reply.type);
            headers.set("Content-Security-Policy", POLICY);
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Cross-Origin-Resource-Policy", "same-origin");
            headers.set("Cache-Control", "no-store");
            boolean head = exchange.getRequestMethod().equals("HEAD");
            exchange.sendResponseHeaders(reply.status, head || body.length == 0 ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }

    private Reply answer(HttpExchange exchange) throws IOException {
        Optional<String> refusal = Guard.refusal(exchange.getRequestHeaders());
        if (refusal.isPresent()) {
            return Reply.line(403, "refused: " + refusal.get());
        }
        String path = exchange.getRequestURI().getRawPath();
        String method = exchange.getRequestMethod();
        if (controls != null && "/control".equals(path)) {
            return method.equals("POST") ? control(exchange, controls) : only("POST", exchange);
        }
        Reply found = path == null ? null : readable.get(path);
        if (found == null) {
            return Reply.line(404, "no such page; there are / and /metrics");
        }
        if ("/state".equals(path)) {
            holdBack(exchange.getRemoteAddress());
        }
        return method.equals("GET") || method.equals("HEAD") ? found : only("GET, HEAD", exchange);
    }

    /** A connection that asks again at once is kept to the page's own pace, and so costs no more than a page. */
    private void holdBack(InetSocketAddress client) {
        Visit last = lastVisit;
        if (last != null && last.client.equals(client)) {
            LockSupport.parkNanos(last.atNs + POLL_NS - System.nanoTime());
        }
        lastVisit = new Visit(client, System.nanoTime());
    }

    private static Reply only(String methods, HttpExchange exchange) {
        exchange.getResponseHeaders().set("Allow", methods);
        return Reply.line(405, "this takes only " + methods);
    }

    /** No form on another site can send JSON's content type, and no script there can without asking first. */
    private static Reply control(HttpExchange exchange, Controls controls) throws IOException {
        String type = Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Content-Type"), "");
        if (!type.matches("(?i)application/json\\s*(;.*)?")) {
            return Reply.line(415, "the Content-Type must be application/json");
        }
        byte[] body = exchange.getRequestBody().readNBytes(MOST_BODY_BYTES + 1);
        try {
            JsonNode request = body.length > MOST_BODY_BYTES ? Json.MAPPER.missingNode() : Json.MAPPER.readTree(body);
            if (!request.path("name").isTextual() || !request.path("value").isValueNode()) {
                return Reply.line(400, CONTROL_FORM);
            }
            controls.set(request.path("name").asText(), request.path("value").asText());
            return Reply.line(200, "taken");
        } catch (IOException notJson) {
            return Reply.line(400, CONTROL_FORM);
        } catch (BadInput refused) {
            return Reply.line(400, String.valueOf(refused.getMessage()));
        }
    }

    private static Reply file(String name, String type) throws IOException {
        byte[] bytes = IOUtils.resourceToByteArray("/lowcrest/dashboard/" + name);
        return new Reply(200, type, () -> bytes);
    }
}
