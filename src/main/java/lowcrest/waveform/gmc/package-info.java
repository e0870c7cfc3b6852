/** Generalised multicarrier: overlapping pulses on a lattice in time and frequency, with no prefix. */
@NullMarked
package lowcrest.waveform.gmc;

import org.jspecify.annotations.NullMarked;
