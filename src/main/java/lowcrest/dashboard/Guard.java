package lowcrest.dashboard;

import com.sun.net.httpserver.Headers;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Keeps other sites out. A page elsewhere can make a browser call loopback, by its address or by a name of its own that points there. */
final class Guard {
    /** Any port, so that a forwarded one works. */
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d{1,5})?");

    private Guard() {}

    /** Why a request with these headers is refused, if it is. */
    static Optional<String> refusal(Headers headers) {
        List<String> hosts = headers.getOrDefault("Host", List.of());
        if (hosts.size() != 1 || !LOOPBACK.matcher(hosts.get(0)).matches()) {
            return Optional.of("the Host must be 127.0.0.1 or localhost");
        }
        String own = "http://" + hosts.get(0);
        return headers.getOrDefault("Origin", List.of()).stream().allMatch(own::equalsIgnoreCase)
                ? Optional.empty()
                : Optional.of("the Origin must be this page's own");
    }
}
