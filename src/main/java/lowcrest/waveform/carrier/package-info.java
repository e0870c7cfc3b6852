/** A single carrier with no prefix. */
@NullMarked
package lowcrest.waveform.carrier;

import org.jspecify.annotations.NullMarked;
