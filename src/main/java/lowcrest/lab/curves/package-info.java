/** Sweeps of error rate and PAPR, and the plans of adaptive waveforms. */
@NullMarked
package lowcrest.lab.curves;

import org.jspecify.annotations.NullMarked;
