/** Plain OFDM. */
@NullMarked
package lowcrest.waveform.ofdm;

import org.jspecify.annotations.NullMarked;
