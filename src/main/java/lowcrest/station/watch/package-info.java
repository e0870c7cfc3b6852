/** Counters and snapshots that a running node shows to other threads. */
@NullMarked
package lowcrest.station.watch;

import org.jspecify.annotations.NullMarked;
