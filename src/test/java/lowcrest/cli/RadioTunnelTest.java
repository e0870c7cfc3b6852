package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import lowcrest.Fixtures;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** One pair of nodes serves every part, as starting them is most of the cost. Without namespaces only the UDP part runs. */
class RadioTunnelTest extends OnEmulatedAir {
    private static final List<Integer> SIDES = List.of(1, 2);

    private final List<String> namespaces = new ArrayList<>();
    private boolean isolated;

    @AfterEach
    void removeNamespaces() throws Exception {
        for (String namespace : namespaces) {
            Run.process(folder, Run.words("ip netns delete " + namespace));
        }
    }

    @Test
    @Timeout(300)
    void twoHalfDuplexRadiosCarryDatagramsAndIp() throws Exception {
        isolated = makeNamespaces();
        Path key = Files.writeString(folder.resolve("key"), "a key for both of the ends");
        List<Child> nodes = new ArrayList<>();
        List<Child> programs = new ArrayList<>();
        List<Integer> ports = freePorts(4);
        for (int side : SIDES) {
            int listen = ports.get(side - 1);
            int deliver = ports.get(side + 1);
            String command = "tunnel --radio hackrf:" + side + " --frequency 915MHz --timeout 200 --key-file " + key
                    + " --json --listen " + listen + " --deliver " + deliver
                    + (isolated ? " --tun lc0 --address 10.9.0." + side + "/24" : "");
            nodes.add(start(side, Run.java(air.jvm, command)));
            programs.add(start(
                    side,
                    Run.java(DatagramExchange.class, EmulatedAir.SCALAR_JVM, side + " " + listen + " " + deliver)));
        }
        for (int side : SIDES) {
            awaitOutput(programs.get(side - 1), "listening");
            air.await("hackrf" + side, "mode rx");
        }
        for (Child program : programs) {
            program.process.getOutputStream().close();
        }
        for (Child program : programs) {
            succeed(program);
        }
        if (isolated) {
            carryIp();
            flood();
        }
        stopAndCheck(nodes);
        Fixtures.require(isolated, "the right to make network namespaces, with ip, ping and iperf3,");
    }

    private void carryIp() throws Exception {
        String pings = succeed(start(1, Run.words("ping -c 10 -i 0.3 -w 60 -s 2000 10.9.0.2")));
        System.out.println(pings.substring(pings.indexOf("---")));

        awaitOutput(start(2, Run.words("iperf3 --server --one-off --forceflush --bind 10.9.0.2")), "listening");
        JsonNode end = start(1, Run.words("iperf3 --client 10.9.0.2 --bidir --time 4 --json"))
                .await()
                .done()
                .get("end");
        for (String direction : List.of("sum_received", "sum_received_bidir_reverse")) {
            System.out.println(direction + ": " + end.get(direction).get("bits_per_second") + " bit/s");
            assertTrue(end.get(direction).get("bytes").asLong() > 0, end.toString());
        }
    }

    /** Offers the first node more than it can carry, and waits until its turns are long. */
    private void flood() throws Exception {
        double startS = EmulatedAir.nowS();
        Child ping = start(1, Run.words("ping -q -i 0.002 -l 50 -s 8000 -w 60 10.9.0.2"));
        while (air.events("hackrf1", "burst .*").stream()
                        .filter(burst -> burst.number(0) > startS)
                        .mapToDouble(burst -> burst.number(1))
                        .sum()
                < 0.5) {
            assertFalse(ping.process.waitFor(50, TimeUnit.MILLISECONDS), "the flood ended first");
        }
    }

    /** The first is stopped as by Ctrl-C, in a flood; the second is then alone, and is stopped while it asks for an answer. */
    private void stopAndCheck(List<Child> nodes) throws Exception {
        for (int side : SIDES) {
            Child node = nodes.get(side - 1);
            double stoppedS = EmulatedAir.nowS();
            node.process.toHandle().destroy();
            Run run = node.await();
            JsonNode summary = run.json();
            assertTrue(summary.get("datagrams_out").asLong() >= DatagramExchange.COUNT, run.out());
            assertEquals(1, summary.get("peers").asInt(), run.out());
            assertEquals(0, summary.get("dropped_undeliverable").asInt(), run.out());
            List<EmulatedAir.Event> modes = air.events("hackrf" + side, "mode .*");
            assertEquals(List.of("off"), modes.get(modes.size() - 1).values());
            for (EmulatedAir.Event burst : air.events("hackrf" + side, "burst .*")) {
                assertTrue(burst.number(0) + burst.number(1) < stoppedS + 1, "it was still sending");
            }
        }
    }

    private boolean makeNamespaces() throws Exception {
        for (int side : SIDES) {
            String name = "lowcrest-" + ProcessHandle.current().pid() + "-" + side;
            if (!shell("test -c /dev/net/tun && command -v ping && command -v iperf3 && ip netns add " + name)) {
                return false;
            }
            namespaces.add(name);
            assertTrue(shell("ip -n " + name + " link set lo up"));
        }
        return true;
    }

    private boolean shell(String script) throws Exception {
        return Run.process(folder, List.of("sh", "-c", script)).exit() == 0;
    }

    private Child start(int side, List<String> command) throws IOException {
        List<String> line =
                new ArrayList<>(isolated ? Run.words("ip netns exec " + namespaces.get(side - 1)) : List.of());
        line.addAll(command);
        return air.start("", line);
    }

    private static String succeed(Child child) throws Exception {
        Run run = child.await();
        assertEquals(0, run.exit(), run.out() + run.err());
        return run.out();
    }

    private static void awaitOutput(Child child, String word) throws Exception {
        while (!child.outputSoFar().contains(word)) {
            assertFalse(child.process.waitFor(20, TimeUnit.MILLISECONDS), "it ended before it said " + word);
        }
    }

    private static List<Integer> freePorts(int count) throws IOException {
        Set<Integer> ports = new LinkedHashSet<>();
        while (ports.size() < count) {
            ports.add(URI.create(freeUdpAddress()).getPort());
        }
        return List.copyOf(ports);
    }
}
