/** Learns an amplifier while it sends, from short excerpts of what a receiver has heard of it. */
@NullMarked
package lowcrest.amplifier.learn;

import org.jspecify.annotations.NullMarked;
