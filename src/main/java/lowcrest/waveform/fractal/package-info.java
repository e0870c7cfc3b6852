/** Fractal modulation: one message on every scale of a wavelet transform. */
@NullMarked
package lowcrest.waveform.fractal;

import org.jspecify.annotations.NullMarked;
