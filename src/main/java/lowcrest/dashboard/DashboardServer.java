package lowcrest.dashboard;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import lowcrest.fault.BadInput;
import lowcrest.station.watch.Watch;
import org.jspecify.annotations.Nullable;

/** Serves the page on loopback, from the moment that it is made until it is closed. */
public final class DashboardServer implements AutoCloseable {
    /** Long enough for an open page to fetch the last state. */
    private static final long FAREWELL_MS = 600;

    private final HttpServer server;
    private final Workers workers = new Workers();
    private final Board board;

    /** The page of a sender, a receiver or both. Port 0 is any that is free. */
    public static DashboardServer ofNodes(int port, Subject subject, Watch watch) throws IOException {
        return new DashboardServer(port, subject, watch, null, null);
    }

    /** The page of both nodes with controls, which only a simulation may have. */
    public static DashboardServer ofSimulation(int port, Subject subject, Watch watch, Controls controls)
            throws IOException {
        if (subject.medium != Subject.Medium.PACED_SIMULATION) {
            throw new IllegalStateException("only a paced simulation has controls");
        }
        return new DashboardServer(port, subject, watch, null, controls);
    }

    public static DashboardServer ofReadings(int port, Subject subject, Readings readings) throws IOException {
        return new DashboardServer(port, subject, Watch.NONE, readings, null);
    }

    private DashboardServer(
            int port, Subject subject, Watch watch, @Nullable Readings readings, @Nullable Controls controls)
            throws IOException {
        if (port < 0 || port > 65535) {
            throw new BadInput("`live` takes a port from 1 to 65535, or 0 for any; got " + port);
        }
        board = new Board(subject, watch, readings, controls);
        Routes routes = new Routes(board, controls);
        // Without it a reply's body waits 40 ms for its headers to be acknowledged.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (BindException e) {
            throw new BadInput(
                    "cannot serve the page on port " + port + " (" + e.getMessage()
                            + "); give `live` another, or 0 for any",
                    e);
        }
        server.createContext("/", routes);
        server.setExecutor(workers);
        workers.repeat(board::tick, Board.TICK_MS);
        server.start();
    }

    InetSocketAddress address() {
        return server.getAddress();
    }

    public String url() {
        return "http://127.0.0.1:" + address().getPort() + "/";
    }

    @Override
    public void close() {
        try {
            if (board.end()) {
                Thread.sleep(FAREWELL_MS);
                workers.finish();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            stop();
        }
    }

    /** At once, with no last word to an open page. */
    public void stop() {
        workers.close();
        server.stop(0);
    }
}
