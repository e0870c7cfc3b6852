package lowcrest.dashboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import lowcrest.report.Browser;
import lowcrest.station.watch.Watch;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DashboardServerTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final String CHANGE = "{\"name\": \"snr\", \"value\": 3}";

    private final List<String> changes = new CopyOnWriteArrayList<>();
    private final Controls controls = new Controls() {
        @Override
        public String hint() {
            return "";
        }

        @Override
        public List<Control> list() {
            return List.of();
        }

        @Override
        public String note() {
            LockSupport.parkNanos(stateTakesNs);
            return "";
        }

        @Override
        public void set(String name, String value) {
            changes.add(name + "=" + value);
        }
    };
    private volatile long stateTakesNs;
    private DashboardServer server;
    private String url;

    @BeforeEach
    void start() throws IOException {
        Subject subject =
                new Subject("test", PROFILE, Subject.Medium.PACED_SIMULATION).fact("long", "x".repeat(2_000_000));
        server = DashboardServer.ofSimulation(0, subject, Watch.of(PROFILE, true, true), controls);
        url = server.url();
    }

    @AfterEach
    void stop() {
        server.stop();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Host: localhost:9000            | Origin: http://localhost:9000         | 200
            Host: 127.0.0.1:9000            | Accept: */*                           | 200
            Host: site.example              | Accept: */*                           | 403
            Host: site.example:9000         | Origin: http://site.example:9000      | 403
            Host: 127.0.0.1.site.example    | Accept: */*                           | 403
            Host: localhost                 | Host: site.example                    | 403
            Accept: */*                     | Accept: */*                           | 403
            Host: localhost:9000            | Origin: http://site.example           | 403
            Host: localhost:9000            | Origin: http://localhost:9001         | 403
            Host: localhost:9000            | Origin: null                          | 403
            """)
    void aForeignHostOrOriginIsRefusedEverywhere(String first, String second, int status) {
        for (String path : List.of("/", "/live.js", "/state", "/metrics")) {
            assertEquals(
                    status, Http.send(url, "GET " + path, "", first, second).status(), path);
        }
        assertEquals(
                status,
                Http.send(url, "POST /control", CHANGE, first, second, "Content-Type: application/json")
                        .status());
        assertEquals(status == 200 ? List.of("snr=3") : List.of(), changes);
    }

    @Test
    void aControlIsTakenOnlyAsPostedJson() {
        assertEquals(405, Http.get(url, "/control?name=snr&value=3").status());
        assertEquals(
                415,
                Http.send(url, "POST /control", CHANGE, "Host: localhost", "Content-Type: text/plain")
                        .status());
        assertEquals(
                415, Http.send(url, "POST /control", CHANGE, "Host: localhost").status());
        for (String body : List.of(
                "", "{", "[]", "{\"name\": \"snr\"}", "{\"name\": 1, \"value\": 1}", " ".repeat(2000) + CHANGE)) {
            Http reply = Http.control(url, body);
            assertEquals(400, reply.status(), body);
            assertEquals(1, reply.body().lines().count());
        }
        assertEquals(List.of(), changes);
    }

    @Test
    void itListensOnLoopbackAndServesOnlyItsOwnFiles() {
        assertTrue(server.address().getAddress().isLoopbackAddress());
        assertTrue(Http.get(url, "/").head().contains("default-src 'none'; script-src 'self';"));
        assertEquals(404, Http.get(url, "/Routes.class").status());
        assertEquals(404, Http.get(url, "/../report/page.js").status());
    }

    @Test
    void aRadiosPageCannotHaveControls() throws IOException {
        Subject radio = new Subject("test", PROFILE, Subject.Medium.RADIO);
        assertThrows(IllegalStateException.class, () -> DashboardServer.ofSimulation(0, radio, Watch.NONE, controls));
        try (DashboardServer other = DashboardServer.ofNodes(0, radio, Watch.of(PROFILE, true, false))) {
            assertEquals(404, Http.control(other.url(), CHANGE).status());
        }
    }

    /** Half never read their replies, and half never finish a request. Together they take every thread. */
    @Test
    @Tag("wall-clock")
    void stalledClientsAreHungUpOnAndOthersServed() throws IOException {
        List<Socket> stalled = new ArrayList<>();
        try {
            for (int n = 0; n < Workers.THREADS; n++) {
                stalled.add(Http.connect(url));
                String request =
                        n % 2 == 0 ? "GET /state HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(200) : "GET /state HT";
                stalled.get(n).getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
            }
            assertEquals(200, Http.get(url, "/metrics").status());
            assertEquals(-1, stalled.get(1).getInputStream().read());
            // Writing fails once the server has closed; reading would set it going again.
            OutputStream unread = stalled.get(0).getOutputStream();
            assertThrows(
                    UncheckedIOException.class,
                    () -> Browser.await("the server to hang up", () -> {
                        write(unread);
                        return false;
                    }));
            assertEquals(200, Http.get(url, "/metrics").status());
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    @Tag("wall-clock")
    void anOpenPageGetsTheLastStateThoughItIsSlowToMake() {
        stateTakesNs = 1_100_000_000;
        assertEquals(200, Http.get(url, "/state").status());
        CompletableFuture<Void> closed = CompletableFuture.runAsync(server::close);
        Http reply;
        do {
            reply = Http.get(url, "/state");
            assertEquals(200, reply.status());
        } while (!reply.json().required("ended").asBoolean());
        closed.join();
    }

    private static void write(OutputStream out) {
        try {
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
