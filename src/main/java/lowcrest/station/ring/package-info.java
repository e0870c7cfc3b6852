/** The Disruptor rings that run a node's stages, and how their threads wait and stop. */
@NullMarked
package lowcrest.station.ring;

import org.jspecify.annotations.NullMarked;
