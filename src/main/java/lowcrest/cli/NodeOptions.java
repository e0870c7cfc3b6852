package lowcrest.cli;

import lowcrest.pipeline.Threading;
import lowcrest.pipeline.Waiting;
import picocli.CommandLine.Option;

/** The options of any running node. */
final class NodeOptions {
    @Option(
            names = "--wait-strategy",
            order = 70,
            paramLabel = "NAME",
            converter = Converters.Wait.class,
            description = "How a stage waits: blocking (default), sleeping, yielding or spinning.")
    Waiting waiting = Waiting.BLOCKING;

    Threading threading() {
        return Threading.of(waiting);
    }
}
