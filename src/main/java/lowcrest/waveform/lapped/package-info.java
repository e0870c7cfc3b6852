/** Lapped multitone. */
@NullMarked
package lowcrest.waveform.lapped;

import org.jspecify.annotations.NullMarked;
