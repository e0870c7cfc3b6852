/** The live page and {@code /metrics}. They read snapshots and counters, and never hold up a node. */
@NullMarked
package lowcrest.dashboard;

import org.jspecify.annotations.NullMarked;
