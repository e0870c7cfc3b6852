package lowcrest.dashboard;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A client of our own server, for measuring what a page costs. */
public final class PageLoadClient implements AutoCloseable {
    /** How it behaves. */
    public enum Manner {
        /** As the page does: it fetches the state four times a second. */
        POLLS,
        /** The client asks for far more than a socket holds, and reads nothing. */
        NEVER_READS
    }

    private static final long POLL_MS = 250;
    private static final int PATIENCE_MS = 10_000;
    private static final int UNREAD_REQUESTS = 2000;

    private final DashboardServer server;
    private final Thread thread;
    private final CountDownLatch leaving = new CountDownLatch(1);

    private volatile @Nullable IOException failure;

    public PageLoadClient(DashboardServer server, Manner manner) {
        this.server = server;
        thread = new Thread(() -> visit(manner), "lowcrest-visitor");
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** Throws if a visit failed, since then nothing was measured. */
    @Override
    public void close() throws IOException {
        leaving.countDown();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        IOException failed = failure;
        if (failed != null) {
            throw failed;
        }
    }

    private void visit(Manner manner) {
        try {
            if (manner == Manner.POLLS) {
                poll();
            } else {
                stall();
            }
        } catch (IOException e) {
            failure = e;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void poll() throws IOException, InterruptedException {
        long dueNs = System.nanoTime() + POLL_MS * 500_000;
        for (; !leaving.await(dueNs - System.nanoTime(), TimeUnit.NANOSECONDS); dueNs += POLL_MS * 1_000_000) {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(server.url() + "state").toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout(PATIENCE_MS);
            try (InputStream in = connection.getInputStream()) {
                in.transferTo(OutputStream.nullOutputStream());
            }
        }
    }

    /** Floods the server and reads nothing, and comes back each time that the server has hung up on it. */
    private void stall() throws IOException, InterruptedException {
        byte[] requests = "GET /state HTTP/1.1\r\nHost: localhost\r\n\r\n"
                .repeat(UNREAD_REQUESTS)
                .getBytes(StandardCharsets.US_ASCII);
        for (boolean left = false; !left; ) {
            try (Socket socket = new Socket(Proxy.NO_PROXY)) {
                socket.setReceiveBufferSize(4096);
                socket.setSendBufferSize(2 * requests.length);
                socket.connect(server.address(), PATIENCE_MS);
                socket.getOutputStream().write(requests);

                left = leaving.await(Workers.LIMIT_MS, TimeUnit.MILLISECONDS);
            }
        }
    }
}
