/** Gets the chains compiled before a radio starts, and finds what this machine can run in real time. */
@NullMarked
package lowcrest.station.warmup;

import org.jspecify.annotations.NullMarked;
