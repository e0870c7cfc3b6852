package lowcrest.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One request, written by hand so that any header can be set, and its reply. */
public record Http(int status, String head, String body) {
    public static Http get(String url, String path) {
        return send(url, "GET " + path, "", "Host: " + URI.create(url).getAuthority());
    }

    public static Http control(String url, String body) {
        return send(
                url,
                "POST /control",
                body,
                "Host: " + URI.create(url).getAuthority(),
                "Content-Type: application/json");
    }

    public static Http send(String url, String request, String body, String... headers) {
        try (Socket socket = connect(url)) {
            String text = request + " HTTP/1.1\r\nConnection: close\r\nContent-Length: " + body.length() + "\r\n"
                    + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining()) + "\r\n" + body;
            socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
            String[] reply =
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\r\n\r\n", 2);
            return new Http(Integer.parseInt(reply[0].substring(9, 12)), reply[0], reply[1]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Socket connect(String url) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(60_000);
        socket.connect(
                new InetSocketAddress(URI.create(url).getHost(), URI.create(url).getPort()));
        return socket;
    }

    public JsonNode json() {
        try {
            return new ObjectMapper().readTree(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** NaN if the metrics have no such line. */
    public double metric(String name) {
        return body.lines()
                .filter(line -> line.startsWith("lowcrest_" + name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .findFirst()
                .orElse(Double.NaN);
    }
}
