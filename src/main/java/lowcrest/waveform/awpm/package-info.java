/** Adaptive wavelet packet modulation (Chafii et al., 2018), and SC-FDE, which is its tree of one leaf. */
@NullMarked
package lowcrest.waveform.awpm;

import org.jspecify.annotations.NullMarked;
