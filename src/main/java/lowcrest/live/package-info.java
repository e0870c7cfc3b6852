/** The live page and {@code /metrics}. They read snapshots and counters, on threads of their own, and never hold up the samples. */
@NullMarked
package lowcrest.live;

import org.jspecify.annotations.NullMarked;
