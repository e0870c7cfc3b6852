package lowcrest.cli.options;

import lowcrest.cli.job.Converters;
import lowcrest.station.Threading;
import lowcrest.station.ring.Waiting;
import picocli.CommandLine.Option;

/** The options of any running node. */
public final class NodeOptions {
    @Option(
            names = "--wait-strategy",
            order = 70,
            paramLabel = "NAME",
            converter = Converters.Wait.class,
            description = "How a stage waits: blocking (default), sleeping, yielding or spinning.")
    Waiting waiting = Waiting.BLOCKING;

    public Threading threading() {
        return Threading.of(waiting);
    }
}
