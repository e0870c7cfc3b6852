/** Shares bits and power among atoms or subcarriers. */
@NullMarked
package lowcrest.waveform.loading;

import org.jspecify.annotations.NullMarked;
