/** Runs a node: the send loop, the receiving stages, and two nodes over simulated air. */
@NullMarked
package lowcrest.station;

import org.jspecify.annotations.NullMarked;
