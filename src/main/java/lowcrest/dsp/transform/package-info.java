/** The Fourier and Walsh-Hadamard transforms. */
@NullMarked
package lowcrest.dsp.transform;

import org.jspecify.annotations.NullMarked;
